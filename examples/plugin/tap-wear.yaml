# Copy this into your knowledge folder, and every assessment runs the plug-in.
format: 1

rul_signatures:
  tap_wear:
    title: Tap-changer contact wear
    label: Contact life
    asset_type: transformer
    component: tap_changer
    model: tap_wear
    origin: {source: model-labelled}
    inputs:
      taps_per_day: {take: nameplate, of: taps_per_day}
      age_years: {take: nameplate, of: age_years}
    needs:
      taps_per_day: the tap operations a day
      age_years: the year built
