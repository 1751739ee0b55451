"""A steel section at the stations of a member: its class and its resistances under the forces there."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis.design.walls import Effective, Wall, effective_section, limits_of, walls_of
from femcore.arrays import Floats
from femcore.eurocode import steel_buckling as buckling
from femcore.eurocode import steel_classes as classes
from femcore.eurocode import steel_plates as plates
from femcore.eurocode import steel_sections as sections
from femcore.model.schema import DesignRules
from femcore.model.shapes import HAUNCH, plastic_modulus
from femcore.model.torsion import LateralSection

_PLASTIC = ("i", "weak i", "box", "channel", "tube", "circle", "rectangle")
_MOST_SHEAR = 0.99  # of the strength; a section past it has failed in shear, and still gets a finite figure

WallLimits = tuple[str, Any, classes.Limits]
Noted = dict["Steel", list[WallLimits]]


class Make(NamedTuple):
    """`mm` is a millimetre in the model's units."""

    fy: float
    eps: float
    mm: float
    rolled: bool
    hot_finished: bool
    is_s460: bool


class Resistance(NamedTuple):
    """Each (loadings, stations). `area` and `modulus` are those of the class, and `moment` is the size of the moment
    about that area's centroid. `plain` marks a haunch's stations that are judged without its tee."""

    section_class: Any
    area: Floats
    modulus: Floats
    moment: Floats
    shear_resistance: Floats
    rho: Floats
    utilisation: Floats
    plain: Any


class Steel:
    """Its values are numbers, or arrays over the stations. Only doubly symmetric sections count as plastic."""

    def __init__(
        self, shape: str, d: Mapping[str, Any], section: LateralSection, make: Make, rules: DesignRules
    ) -> None:
        self.shape, self.d, self.section, self.make, self.rules = shape, d, section, make, rules
        self.walls = walls_of(shape, d, section)
        self.Wel = section.I / np.maximum(section.top - section.centroid, section.centroid - section.bottom)
        self.is_symmetric = shape in _PLASTIC and HAUNCH[0] not in d and not _has_unequal_flanges(d)
        self.Wpl = plastic_modulus(shape, d) if self.is_symmetric else self.Wel
        self.plain: Steel | None = None
        self._effective: Effective | None = None
        self._set_shear()

    @property
    def effective(self) -> Effective:
        if self._effective is None:
            self._effective = effective_section(self.section, self.walls, self.make.eps)
        return self._effective

    def curves(self) -> tuple[str, str]:
        """Table 6.2: in the plane, and out of it."""
        make, d = self.make, self.d
        if self.shape in ("i", "weak i"):
            tf, ratio = float(np.max(np.maximum(d["tf"], d.get("tf_bottom", 0)))) / make.mm, np.min(d["h"] / d["b"])
            found = buckling.rolled_i_curves(ratio, tf, make.is_s460) if make.rolled else buckling.welded_i_curves(tf)
            return found if self.shape == "i" else found[::-1]
        if self.shape == "tube" or (self.shape == "box" and make.rolled):
            curve = buckling.hollow_curve(make.hot_finished, make.is_s460)
        else:
            curve = "b" if self.shape == "box" or self.shape.endswith("angle") else "c"
        return curve, curve

    def limits(self, N: Any, M: Any) -> list[WallLimits]:
        """Each wall's name, its slenderness and its limits, with ψ from the acting stresses."""
        if self.shape == "tube":
            return [("wall", self.d["diameter"] / self.d["t"], classes.tube_limits(self.make.eps))]
        s = self.section
        mean, gradient = -N / s.A, (M + N * s.centroid) / s.I

        def of_wall(wall: Wall) -> classes.Limits:
            at_low = mean + gradient * (wall.low - s.centroid)
            if wall.high is None:
                return limits_of(wall, self.make.eps, at_low, at_low, 1.0)
            alpha = classes.compressed_share(-N, wall.c, wall.copies * wall.t, self.make.fy) if self.is_symmetric else 1
            return limits_of(wall, self.make.eps, at_low, mean + gradient * (wall.high - s.centroid), alpha)

        return [(wall.name, wall.c / wall.t, of_wall(wall)) for wall in self.walls]

    def resist(
        self, N: Floats, V: Floats, M: Floats, noted: dict["Steel", list[WallLimits]] | None = None
    ) -> Resistance:
        """A haunch is elastic. Near its toe the plain section within it may bear more by itself, and then does.

        The limits that decide the class are `noted`.
        """
        s, fy, gamma = self.section, self.make.fy, self.rules.gamma_M0
        found = np.full(N.shape, 1 if self.is_symmetric else 3)
        noted = {} if noted is None else noted
        for _, slenderness, limits in noted.setdefault(self, self.limits(N, M)):
            found = np.maximum(found, classes.class_of(slenderness, limits))
        area, modulus, moment = s.A + 0 * N, np.where(found <= 2, self.Wpl, self.Wel), M + N * s.centroid
        if (slender := found == 4).any():
            effective, squeezed = self.effective, slender & (N < 0)
            shifted = moment + N * effective.shift * squeezed
            moment = np.where(np.abs(shifted) > np.abs(moment), shifted, moment)
            area = np.where(squeezed, effective.A, area)
            modulus = np.where(slender, np.where(moment > 0, effective.W_sagging, effective.W_hogging), modulus)
        rho = np.minimum(sections.shear_reduction(np.abs(V) / self.shear_resistance), _MOST_SHEAR)
        n = np.abs(N) * gamma / (fy * area * (1 - rho * self.web_area_share))
        m = np.abs(moment) * gamma / (fy * modulus * (1 - rho * self.web_bending_share(found)))
        utilisation = np.where(found <= 2, self.interaction(n, m, rho), n + m)
        own = Resistance(found, area, modulus, np.abs(moment), self.shear_resistance + 0 * N, rho, utilisation, N > N)
        if self.plain is None:
            return own
        plain = self.plain.resist(N, V, M, noted)
        better = (plain.utilisation < utilisation) & (np.abs(V) <= plain.shear_resistance)
        return Resistance(*(np.where(better, *pair) for pair in zip(plain, own, strict=True)))._replace(plain=better)

    def web_bending_share(self, section_class: Any) -> Any:
        """Of the modulus, what the part that carries the shear gives."""
        if self.web is None:
            return 1.0
        hw, area = self.web[0], self.web_area_share * self.section.A
        return np.where(section_class <= 2, area * hw / 4 / self.Wpl, area * hw**2 / 12 / self.section.I)

    def web_share(self, rho: Any) -> Any:
        """a of 6.2.9.1, of the section that shear has weakened."""
        left = self.section.A * (1 - rho * self.web_area_share * (self.web is not None))
        return sections.web_share(left, 2 * self.d["b"] * self.d["tf"])

    def interaction(self, n: Any, m: Any, rho: Any) -> Any:
        """6.2.9.1, in classes 1 and 2."""
        if not self.is_symmetric or self.shape == "channel":
            return n + m
        if self.shape in ("i", "box"):
            return sections.strong_axis_interaction(n, m, self.web_share(rho))
        if self.shape == "weak i":
            return sections.weak_axis_interaction(n, m, self.web_share(rho))
        return sections.power_interaction(n, m, 1.7 if self.shape == "tube" else 2.0)

    def _set_shear(self) -> None:
        d, s, make, eta = self.d, self.section, self.make, self.rules.eta
        self.web: tuple[Any, Any] | None = None  # its depth and its thickness
        self.web_area_share: Any = 1.0
        self.shear_buckling: Any = np.inf
        if self.shape in ("i", "box", "channel"):
            outer = d["tf"] + d.get("tf_bottom", d["tf"])
            self.web = hw, tw = s.top - s.bottom - outer, d["tw"]
            area = hw * tw * (2 if self.shape == "box" else 1)
            self.web_area_share = area / s.A
            chi = plates.shear_buckling_reduction(plates.web_slenderness(self.panel(), tw, make.eps), eta)
            resistance = plates.shear_buckling_resistance(chi, area, make.fy, self.rules.gamma_M1)
            slender = plates.needs_shear_buckling_check(self.panel(), tw, make.eps, eta)
            self.shear_buckling = np.where(slender, resistance, np.inf)
        self.Av = self._shear_area()
        plastic = sections.shear_resistance(self.Av, make.fy, self.rules.gamma_M0)
        self.shear_resistance = np.minimum(plastic, self.shear_buckling)

    def panel(self) -> Any:
        """The depth of the web that can buckle. A haunch's middle flange stiffens it."""
        d = self.d
        own = d["h"] - d["tf"] - d.get("tf_bottom", d["tf"])
        return np.maximum(own, np.maximum(d.get("under_web", 0.0), d.get("over_web", 0.0)))

    def _shear_area(self) -> Any:
        d, A, shape, eta = self.d, self.section.A, self.shape, self.rules.eta
        if shape in ("rectangle", "circle", "tube"):
            return sections.tube_shear_area(A) if shape == "tube" else A
        if shape.endswith("angle"):
            return (1 if shape == "angle" else 2) * d["t"] * (d["h"] - d["t"] / 2)
        if shape.startswith("weak"):
            return (1 if shape == "weak t" else 2) * d["b"] * d["tf"]
        if shape == "t":
            return d["tw"] * (d["h"] - d["tf"] / 2)
        if shape == "channel":
            return A - 2 * d["b"] * d["tf"] + (d["tw"] + d.get("r", 0.0)) * d["tf"]
        if self.make.rolled and shape == "box":
            return sections.hollow_shear_area(A, d["h"], d["b"])
        if self.make.rolled and self.is_symmetric:
            return sections.rolled_i_shear_area(A, d["h"], d["b"], d["tw"], d["tf"], d["r"], eta)
        return sections.welded_shear_area(self.web_area_share * A, eta)


def _has_unequal_flanges(d: Mapping[str, Any]) -> bool:
    return "b_bottom" in d and not (np.allclose(d["b_bottom"], d["b"]) and np.allclose(d["tf_bottom"], d["tf"]))
