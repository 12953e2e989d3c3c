"""Amounts of money in words."""


def money_heading(title: str, currency: str | None, placeholder: bool) -> str:
    """Return a heading such as "Cost, EUR (placeholder)"."""
    heading = f"{title}, {currency}" if currency else title
    return f"{heading} (placeholder)" if placeholder else heading


def money(amount: float) -> str:
    """Return an amount in whole units, or with decimals if it is small, as when costs are kept in millions."""
    return f"{amount:,.0f}" if abs(amount) >= 100 else f"{amount + 0.0:.3g}"


def rough_money(amount: float) -> str:
    """Return an expected amount to three digits, since it is known no better."""
    return money(float(f"{amount:.3g}"))
