"""Stock lists, BOMs and distributors' exports."""

import io

import openpyxl
import pytest

from filterwright.errors import SpecError
from filterwright.spec.model import StockItem

STOCK = "parts: {resistors: {stock: data.csv}, capacitors: {stock: data.csv}}"


def values(parts):
    return [(row.kind, row.item.value) for row in parts.rows]


def test_one_list_serves_several_kinds(load, write):
    write(
        "Lab stock;;\n\nType;Value;Tol (%);MPN;Unit price (€);Package;Dielectric;Tempco;Shelf\n"
        "Resistor;4k7;5;LOOSE;0,01;0603;;;A\nResistor;4,7 kΩ;1;DEAR;0,20;0603;;;A\n"
        "thin film;4700;1;BEST;0,10;0603;;25;A\n"
        ";;;\nR;0R;;LINK;;;;;B\nDiode;1N4148;;D;;;;;B\nMLCC;10n;J;CAP;€ 0,05;0805;C0G;;C\n"
        "L;1 µH;;;;;;;C\nTotal;;;;0,36\n",
    )
    parts = load(STOCK).parts
    assert parts.resistors.stock == (StockItem(4700, 0.01, "BEST", 0.1, "0603", "", 25e-6),)
    assert parts.capacitors.stock == (StockItem(1e-8, 0.05, "CAP", 0.05, "0805", "C0G"),)


@pytest.mark.parametrize(
    "text",
    [
        "value\n4,7n\n10n\n",
        "Capacitance (nF)\n4.7\n10\n",
        "value,unit\n4700,pF\n0.01,uF\n",
        "value_nF\n4.7\n10",
        "kind,value,tolerance,price\n,nF,%,EUR\nC,4.7,5,1\nC,10,5,1\n",
        "kind,value,tolerance\n-,(F),(%)\nC,4.7n,5\nC,1e-8,5\n",
        "kind value tolerance\nC 4.7n 5%\nC 10n 5%\n",
        "Value;Size\n4,7 нФ;0805\n0,01 мкФ;0805\n".encode("cp1251"),
        "Description\n4.7nF ±5% 50V 贴片电容\n0.01μF ±5% 50V 贴片电容\n".encode("gb18030"),
    ],
)
def test_ways_to_give_the_unit(parts, text):
    assert values(parts(text, named_by="C")) == [("C", 4.7e-9), ("C", 1e-8)]


def test_the_designator_gives_the_kind(parts):
    bom = parts(
        'Reference,Value\nL1,10u\n"C1, C2",10u\nFB1,600R\nL2,600R@100MHz\nRV1,10k\nRN1,10k\nR1,330 1%\nR2,4k7/0.1%\n'
        "R3,DNP\nY1,18pF\nD1,1N4148\nC3,100n 50V X7R\nR4,0R\nR5,10k NTC\nR6,1M\nC4,104\n"
    )
    assert values(bom) == [("L", 1e-5), ("C", 1e-5), ("R", 330), ("R", 4700), ("C", 1e-7), ("R", 1e6)]


@pytest.mark.parametrize(
    ("description", "expected"),
    [
        ("RES SMD 1M OHM 1% 1/10W 0603", ("R", 1e6, 0.01)),
        ("RES 49.9 OHM 0.1% 1/8W 0805", ("R", 49.9, 0.001)),
        ("Thick Film Resistors - SMD 1/10watt 4.7Kohms 5%", ("R", 4700, 0.05)),
        ("100mW Thick Film Resistors 75V ±100ppm/℃ ±1% 10kΩ 0603", ("R", 1e4, 0.01)),
        ("Resistor, 10 mOhms", ("R", 0.01, None)),
        ("RES,0603,10K,1%", ("R", 1e4, 0.01)),
        ("CAP,NP0,22pF", ("C", 22e-12, None)),
        ("RES_10K_0603", ("R", 1e4, None)),
        ("CAP CER 10000PF 50V X7R 0603", ("C", 1e-8, None)),
        ("CAP CER .1UF 25V Y5V -20%,+80%", ("C", 1e-7, 0.8)),
        ("50V ±0.25pF 5pF C0G 0402 Multilayer Ceramic Capacitors MLCC", ("C", 5e-12, 0.05)),
        ("100nF 16V X7R", ("C", 1e-7, None)),
        ("FIXED IND 1MH 100MA 21.5 MOHM SMD", ("L", 1e-3, None)),
        ("47nH ±2% 8@100MHz 720mΩ Multilayer Ferrite Inductor", ("L", 4.7e-8, 0.02)),
        ("CRYSTAL 16MHZ 18PF SMD", None),
        ("8MHz ceramic resonator with built-in capacitor 15pF", None),
        ("FERRITE BEAD 600 OHM 0603 1LN", None),
        ("Chip inductor 120Ω@100MHz ±25%", None),
        ("RES ARRAY 4 RES 10K OHM 1206", None),
        ("THERM NTC 10KOHM 3380K 0402", None),
        ("TRIMMER 10K OHM 0.5W PC PIN TOP", None),
        ("TVS DIODE 5V 0.5pF", None),
        ("N-channel MOSFET 50mΩ ±5% 1W", None),
        ("RES 0 OHM JUMPER 1/10W", None),
        ("Resistors, 1k and 10k", None),
        ("Speaker 8 Ohm 2W 15%", None),
    ],
)
def test_descriptions(parts, description, expected):
    found = [(row.kind, row.item.value, row.item.tolerance) for row in parts(f'Description\n"{description}"\n').rows]
    assert found == ([expected] if expected else [])


def test_a_column_of_capacitance_does_not_make_a_capacitor(parts):
    assert not parts("Description,Capacitance\nTVS DIODE 5V,3pF\n").rows
    assert values(parts("Inductance,Resistance (DC),Resistance\n1uH,0.1,0.1\n")) == [("L", 1e-6)]


def test_odd_rows_and_cells_are_counted_and_refuse_nothing(parts):
    found = parts("kind,value,price\nR,1k,Call\nC,0.1,1\nR,100 m,1\n,10n,1\nL,1uH,1\nR,2,2k,1\nR,0,1\n")
    assert values(found) == [("R", 1000), ("L", 1e-6)]
    assert found.passed_over == (
        "1 row passed over (line 3): no capacitance that is unambiguous and within the limits, such as '0.1'.",
        "1 row passed over (line 4): no resistance that is unambiguous and within the limits, such as '100 m'.",
        "1 row passed over (line 7): more cells than the header, so the columns may be shifted, such as '2'.",
        "1 row passed over (line 8): a zero-ohm link, such as '0'.",
        "1 cell passed over (line 2): not readable under 'price', such as 'Call'.",
        "1 row passed over (line 5): no unit or kind to tell capacitors or inductors apart, such as '10n'.",
    )


def test_a_bare_number_among_capacitors_is_no_capacitor(parts):
    found = parts("value\n4n7\n100\n", named_by="C")
    assert values(found) == [("C", 4.7e-9)] and "no unit" in found.passed_over[0]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [("5 1", [0.05, 0.01]), ("0.05 0.01", [0.05, 0.01]), ("1 0.1", [0.01, 0.001]), ("0.1", [None])],
)
def test_bare_tolerances_are_read_by_their_column(parts, cells, expected):
    rows = parts("resistance,tolerance\n" + "".join(f"100,{cell}\n" for cell in cells.split())).rows
    assert [row.item.tolerance for row in rows] == expected


def test_coils_give_their_q_and_resonance(parts):
    text = (
        "Mfr Part #,Inductance,Q @ Freq,Frequency - Self Resonant,DC Resistance (DCR)\nA,27 nH,55 @ 500MHz,2.58GHz,1\n"
    )
    assert parts(text).stock("L") == (StockItem(27e-9, None, "A", q=55, q_at=5e8, self_resonance=2.58e9),)
    assert parts("Inductance,Q,SRF (MHz)\n1uH,35,75\n").stock("L") == (StockItem(1e-6, q=35, self_resonance=75e6),)


@pytest.mark.parametrize("stable", ["C0G", "PP film"])
def test_a_stable_dielectric_beats_a_cheaper_and_tighter_class_2(parts, stable):
    head = "value,tolerance,mpn,price,dielectric,voltage\n"
    rows = f"10nF,5%,CHEAP,0.01,X7R,50\n10nF,10%,GOOD,0.5,{stable},1kV\n1uF,10%,ONLY,0.1,X7R,16V\n1uF,20%,WET,0.1,,\n"
    good, only = parts(head + rows).stock("C")
    assert (good.part_number, good.class_2, good.voltage, good.plain_choice.part_number) == (
        "GOOD",
        False,
        1e3,
        "CHEAP",
    )
    assert (only.part_number, only.class_2, only.plain_choice) == ("ONLY", True, None)
    assert only.tempco == pytest.approx(0.15 / 80)  # X7R: ±15%, as near as −55 °C


def test_a_workbook_with_a_sheet_for_each_kind(parts):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for title, row in {"Resistors": ["R", 4700, 0.01], "Capacitors": ["C", 2.2e-9, 0.05]}.items():
        sheet = book.create_sheet(title)
        sheet.append(["Kind", "Value", "Tolerance"]), sheet.append(row)
        sheet["C2"].number_format = "0%"
    book.save(content := io.BytesIO())
    found = parts(content.getvalue(), "a.xlsx")
    assert [(row.item.value, row.item.tolerance) for row in found.rows] == [(4700, 0.01), (2.2e-9, 0.05)]
    with pytest.raises(SpecError, match="damaged"):
        parts(content.getvalue()[:-200], "a.xlsx")


def test_a_list_must_hold_a_usable_part(load, write):
    write("value\n1k\n")
    with pytest.raises(SpecError, match=r"spec.yaml:2: parts.capacitors.stock: The stock list has no capacitors\."):
        load(STOCK)
    write("Stuff,Amount\n1k,3\n")
    with pytest.raises(SpecError, match="among 'Stuff' and 'Amount'"):
        load(STOCK)
