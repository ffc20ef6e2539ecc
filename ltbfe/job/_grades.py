"""Grades of steel and timber, in MPa, mm and kg/m³. NOTICE.md says where the figures were read."""

import re
from typing import NamedTuple

from ltbfe._errors import shown

_KSI = 6.894757293168
ANY_THICKNESS = float("inf")


class Grade(NamedTuple):
    standard: str
    E: float
    G: float | None = None  # None follows from E and Poisson's ratio
    density: float = 7850.0
    fy: tuple[tuple[float, float], ...] = ()  # the greatest thickness, and the yield strength up to it
    fu: float | None = None
    fm: float | None = None  # timber's characteristic bending strength

    def yield_strength(self, thickness: float) -> float:
        for limit, strength in self.fy:
            if thickness <= limit:
                return strength
        raise ValueError(f"{self.standard} gives no yield strength here beyond {limit:g} mm. Give `fy`")


def _european(standard: str, fu: float, *fy: float) -> Grade:
    return Grade(standard, 210_000, fy=tuple(zip((16, 40, 63, 80, 100, 150), fy, strict=False)), fu=fu)


def _american(fy: float, fu: float) -> Grade:
    return Grade("ASTM", round(29_000 * _KSI, 6), fy=((ANY_THICKNESS, round(fy * _KSI, 6)),), fu=round(fu * _KSI, 6))


def _indian(fu: float, *fy: float) -> Grade:
    return Grade("IS 2062", 200_000, fy=tuple(zip((19.99, 40, ANY_THICKNESS), fy, strict=True)), fu=fu)


def _sawn(fm: float, young: float, density: float) -> Grade:
    """Stability is checked with the 5 % values of stiffness (EN 1995-1-1, 6.3.3). Softwood has G = E/16."""
    return Grade("EN 338", young, young / 16, density, fm=fm)


def _glulam(fm: float, young: float, density: float) -> Grade:
    return Grade("EN 14080", young, 540, density, fm=fm)


GRADES = {
    "S235": _european("EN 10025-2", 360, 235, 225, 215, 215, 215, 195),
    "S275": _european("EN 10025-2", 410, 275, 265, 255, 245, 235, 225),
    "S355": _european("EN 10025-2", 470, 355, 345, 335, 325, 315, 295),
    "S420": _european("EN 10025-3", 520, 420, 400, 390, 370, 360, 340),
    "S450": _european("EN 10025-2", 550, 450, 430, 410, 390, 380, 380),
    "S460": _european("EN 10025-3", 540, 460, 440, 430, 410, 400, 380),
    "S690": Grade("EN 10025-6", 210_000, fy=((50, 690), (100, 650), (150, 630)), fu=770),
    "A36": _american(36, 58),
    "A992": _american(50, 65),
    "A572-50": _american(50, 65),
    "A572-60": _american(60, 75),
    "A572-65": _american(65, 80),
    "A709-50": _american(50, 65),
    "A913-65": _american(65, 80),
    "A500-B": _american(46, 58),
    "A500-C": _american(50, 62),
    "A1085": _american(50, 65),
    "300W": Grade("CSA G40.21", 200_000, 77_000, fy=((65, 300), (100, 280)), fu=440),
    "350W": Grade("CSA G40.21", 200_000, 77_000, fy=((65, 350), (100, 320)), fu=450),
    "300PLUS": Grade("AS/NZS 3679.1", 200_000, 80_000, fy=((10.99, 320), (17, 300), (ANY_THICKNESS, 280)), fu=440),
    "E250": _indian(410, 250, 240, 230),
    "E300": _indian(440, 300, 290, 280),
    "E350": _indian(490, 350, 330, 320),
    "E410": _indian(540, 410, 390, 380),
    "E450": _indian(570, 450, 430, 420),
    "C14": _sawn(14, 4700, 350),
    "C16": _sawn(16, 5400, 370),
    "C18": _sawn(18, 6000, 380),
    "C20": _sawn(20, 6400, 400),
    "C22": _sawn(22, 6700, 410),
    "C24": _sawn(24, 7400, 420),
    "C27": _sawn(27, 7700, 430),
    "C30": _sawn(30, 8000, 460),
    "C35": _sawn(35, 8700, 470),
    "C40": _sawn(40, 9400, 480),
    "GL20h": _glulam(20, 7000, 370),
    "GL24h": _glulam(24, 9600, 420),
    "GL28h": _glulam(28, 10_500, 460),
    "GL30h": _glulam(30, 11_300, 480),
    "GL32h": _glulam(32, 11_800, 490),
    "GL24c": _glulam(24, 9100, 400),
    "GL28c": _glulam(28, 10_400, 420),
    "GL30c": _glulam(30, 10_800, 430),
    "GL32c": _glulam(32, 11_200, 440),
}
_BY_SPELLING = {name.upper().replace("-", ""): name for name in GRADES}
_BY_SPELLING |= {"A99250": "A992", "FE410": "E250", "FE410W": "E250"}


def find_grade(value: object) -> str:
    """The table's name for "s355 J2", "ASTM A572 Gr. 50" or "GL 24h". A toughness class changes nothing here."""
    spelt = re.sub(r"ASTM|GRADE|GR\.?|[\s_-]", "", str(value)[:100].upper())
    spelt = re.sub(r"^(S\d{3})(JR|J0|JO|J2|K2|NL?|QL?1?)?[HW]?(\+(N|AR|M))?$", r"\1", spelt)
    spelt = re.sub(r"^(E\d{3})(A|BR|B0|C)$", r"\1", spelt)
    if spelt not in _BY_SPELLING:
        raise ValueError(f"unknown grade {shown(value)}. Give E and fy, or one of {', '.join(GRADES)}")
    return _BY_SPELLING[spelt]
