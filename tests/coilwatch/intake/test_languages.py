"""Headers are matched by whole words, in nine languages. All tables here are simulated."""

import pytest

from coilwatch.intake.cells.text import key_of
from coilwatch.intake.vocabulary import vocabulary_of
from tests.coilwatch.intake.support import KNOWLEDGE, read, reading, values

HEADERS = {
    "en": "Transformer;Substation;Serial no;Sample date;Year built;Rated voltage;Rated power;Hydrogen;Acetylene;"
    "Carbon monoxide;Moisture;Breakdown voltage;Acidity;Interfacial tension",
    "es": "Transformador;Subestación;Nº de serie;Fecha de muestreo;Año de fabricación;Tensión (kV);Potencia (MVA);"
    "Hidrógeno;Acetileno;Monóxido de carbono;Contenido de humedad (ppm);Rigidez dieléctrica;Índice de acidez;"
    "Tensión interfacial (dinas/cm)",
    "pt": "Equipamento;Subestação;Número de série;Data da coleta;Ano de fabricação;Tensão nominal;Potência;HIDROGENIO;"
    "ACETILENO;MONOX_CARBONO;Teor água;RD;IND_NEUTRALIZACAO;Tensão interfacial",
    "fr": "Transformateur;Poste;N° de série;Date de prélèvement;Année de fabrication;Tension nominale;Puissance;"
    "Hydrogène;Acétylène;Monoxyde de carbone;Teneur en eau (mg/kg);Tension de claquage;Indice d'acidité;"
    "Tension interfaciale",
    "de": "Trafo;Umspannwerk;Fabriknummer;Probenahme;Baujahr;Nennspannung;Nennleistung;Wasserstoff;Ethin;Kohlenmonoxid;"
    "Wassergehalt;Durchschlagspannung;Neutralisationszahl;Grenzflächenspannung",
    "it": "Trasformatore;Cabina primaria;Matricola;Data prelievo;Anno di costruzione;Tensione;Potenza;Idrogeno;"
    "Acetilene;Monossido di carbonio;Contenuto d'acqua;Tensione di scarica;Acidità;Tensione interfacciale",
    "id": "Nama Trafo;Gardu Induk;No Seri;Tanggal Uji;Tahun Pembuatan;Tegangan;Daya;Hidrogen;Asetilena;"
    "Karbon Monoksida;Kadar Air (ppm);Tegangan Tembus;Kadar Asam;Tegangan Antar Muka",
    "ru": "Трансформатор;Подстанция;Заводской номер;Дата отбора пробы;Год выпуска;Напряжение, кВ;Мощность, МВА;"
    "Водород;Ацетилен;Оксид углерода;Влагосодержание, г/т;Пробивное напряжение, кВ;Кислотное число, мг КОН/г;"
    "Поверхностное натяжение",
    "zh": "设备名称;变电站;出厂编号;取样日期;出厂年份;电压等级;额定容量;氢气含量(μL/L);乙炔C2H2;一氧化碳;微水;"
    "击穿电压(kV);酸值;界面张力",
}


@pytest.mark.parametrize("language", HEADERS)
def test_each_language_names_the_asset_its_nameplate_and_the_routine_exams(language):
    assert KNOWLEDGE.intake.languages[language].origin.source == "model-labelled"
    fleet = read(HEADERS[language] + "\nT1;North;S-9;2025-03-14;1988;110;40;12;1;300;9;61;0,03;35\n")
    assert fleet.assets["T1"].nameplate == {"site": "North", "serial": "S-9", "year": 1988, "kv": 110, "mva": 40}
    oil = {"water": 9, "breakdown_voltage": 61, "acid_number": 0.03, "interfacial_tension": 35}
    assert values(fleet) == [{"h2": 12, "c2h2": 1, "co": 300, **oil}]
    assert (fleet.histories["T1"].samples[0].taken.day, fleet.warnings) == (14, [])


@pytest.mark.parametrize(
    ("header", "cell", "exam", "value"),
    [
        ("Interfacial tension ASTM D971 (mN/m)", 17.2, "interfacial_tension", 17.2),
        ("IFT D971 mN/m", 17.2, "interfacial_tension", 17.2),
        ("Interfacial tension D971M (N/m)", 0.03, "interfacial_tension", 30),
        ("Acid number ASTM D974 (mg KOH/g)", 0.04, "acid_number", 0.04),
        ("Water D1533 mL/m3", 14, "water", 14),
        ("Contenido de humedad (ASTM D1533, ppm)", 48, "water", 48),
        ("Factor de potencia a 25°C (ASTM D924, %)", 0.9, "oil_power_factor", 0.9),
        ("Factor de potencia a 100°C (ASTM D924, %)", 8.1, "oil_power_factor_100c", 8.1),
        ("FATOR_POT_100", 9.5, "oil_power_factor_100c", 9.5),
        ("Водород, % об.", 0.002, "h2", 20),
        ("DissolvedHydrogenPPM", 12, "h2", 12),
        ("fluidtempc", 40, "oil_temperature", 40),
    ],
)
def test_a_method_or_a_joining_word_never_takes_letters_from_its_neighbour(header, cell, exam, value):
    assert values(read(f'asset,date,"{header}"\nT1,2024-01-01,{cell}\n')) == [{exam: value}]


@pytest.mark.parametrize("word", ["Unidade", "Aridity", "Dioxine", "Interracial", "Humidity", "Entidade", "Mixture"])
def test_a_real_word_is_not_repaired_into_an_exam(word):
    assert values(read(f"asset,date,h2,{word}\nT1,2024-01-01,5,41\n")) == [{"h2": 5}]


def test_a_doubtful_header_is_not_read_against_its_cells():
    result = reading("asset,date,h2,RD\nT1,2024-01-01,5,2210\nT2,2024-01-01,5,2380\n")
    assert (values(result.fleet), result.tables[0].ignored) == ([{"h2": 5}], ["RD"])


@pytest.mark.parametrize(
    ("header", "cell", "offer"),
    [
        ("Humedad ambiente (%)", 78, None),
        ("Humedad sonda (%)", 78, None),
        ("Breakdown cabinet", 4100, None),
        ("Acetylene meter (ppm/day)", 2, None),
        ("Furfural HPLC (ppb)", 400, "=furfural ppb"),
        ("Power factor bench 100 C (%)", 2, "=oil_power_factor_100c"),
    ],
)
def test_a_hint_agrees_with_the_headers_unit_and_the_cells(header, cell, offer):
    offers = [text for text in read(f"asset,date,h2,{header}\nT1,2024-01-01,5,{cell}\n").warnings if "if it is" in text]
    assert [text.rpartition(header)[2] for text in offers] == ([f'{offer}"'] if offer else [])


def test_no_name_in_any_language_stands_for_two_exams():
    vocabulary = vocabulary_of(KNOWLEDGE)
    for key, exam in KNOWLEDGE.exams.items():
        for alias in exam.aliases:
            found = {match.target.id for match in vocabulary.matches(alias) if match.target.group == "exam"}
            assert found == {key}, (alias, key_of(alias))
