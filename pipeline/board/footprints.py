"""Names in KiCad's own library of footprints."""

from ..parts.availability import DEFAULT_SIZE, is_through_hole
from ..parts.listings import CHIP_SIZES, chip_size

_CHIP_LIBRARIES = {"R": "Resistor_SMD", "C": "Capacitor_SMD", "L": "Inductor_SMD"}
_SIZES_WITHOUT_FOOTPRINT = {"R": ("1008",), "C": ("1008", "2010", "2512"), "L": ()}
CHIP_FOOTPRINTS = {
    kind: {
        size: f"{library}:{kind}_{size}_{metric}Metric"
        for size, metric in CHIP_SIZES.items()
        if size not in _SIZES_WITHOUT_FOOTPRINT[kind]
    }
    for kind, library in _CHIP_LIBRARIES.items()
}
LEADED_FOOTPRINTS = {
    "R": "Resistor_THT:R_Axial_DIN0207_L6.3mm_D2.5mm_P10.16mm_Horizontal",
    # A listing gives a film capacitor's pitch but not its thickness, so this is a thick one.
    "C": "Capacitor_THT:C_Rect_L7.2mm_W7.2mm_P5.00mm_FKS2_FKP2_MKS2_MKP2",
    "L": "Inductor_THT:L_Toroid_Vertical_L16.0mm_W8.0mm_P7.62mm",
}
OPAMP_FOOTPRINTS = {
    "SOIC-8": "Package_SO:SOIC-8_3.9x4.9mm_P1.27mm",
    "SOIC-8-EP": "Package_SO:SOIC-8-1EP_3.9x4.9mm_P1.27mm_EP2.29x3mm",
    "SOIC-14": "Package_SO:SOIC-14_3.9x8.7mm_P1.27mm",
    "TSSOP-8": "Package_SO:TSSOP-8_4.4x3mm_P0.65mm",
    "TSSOP-14": "Package_SO:TSSOP-14_4.4x5mm_P0.65mm",
    "VSSOP-8": "Package_SO:VSSOP-8_3.0x3.0mm_P0.65mm",
    "MSOP-8": "Package_SO:MSOP-8_3x3mm_P0.65mm",
    "PDIP-8": "Package_DIP:DIP-8_W7.62mm",
    "PDIP-14": "Package_DIP:DIP-14_W7.62mm",
    "SOT-23-5": "Package_TO_SOT_SMD:SOT-23-5",
    "SOT-23-6": "Package_TO_SOT_SMD:SOT-23-6",
}
HEADER_FOOTPRINTS = {pins: f"Connector_PinHeader_2.54mm:PinHeader_1x0{pins}_P2.54mm_Vertical" for pins in (2, 3)}
COAXIAL_FOOTPRINT = "Connector_Coaxial:SMA_Amphenol_132289_EdgeMount"


def part_footprint(kind: str, package: str) -> str:
    """Empty if the package is not one that we know. Text such as "Library:Name" is a footprint already."""
    if ":" in package:
        return package
    if is_through_hole(package):
        return LEADED_FOOTPRINTS[kind]
    return CHIP_FOOTPRINTS[kind].get(chip_size(package) or "", "")


def stand_in_footprint(kind: str, leaded: bool) -> str:
    """For a part whose package is not known: KiCad leaves a part without a footprint off the board."""
    return LEADED_FOOTPRINTS[kind] if leaded else CHIP_FOOTPRINTS[kind][DEFAULT_SIZE]


def opamp_footprint(package: str, exposed_pad: bool = False) -> str:
    """Empty if there is none."""
    outline = package.removesuffix("-EP")
    return OPAMP_FOOTPRINTS.get(f"{outline}-EP" if exposed_pad else outline, "")
