"""Number types of the model file. Each carries its physical dimension, which unit conversion reads."""

from typing import Annotated

from msgspec import Meta

LARGEST = 1e30


def _number(name: str, force: int = 0, length: int = 0, sign: str = "any", highest: float = LARGEST) -> Meta:
    extra = {"name": name, "force": force, "length": length}
    lowest = {"any": -LARGEST, "non-negative": 0.0, "positive": 1 / LARGEST}[sign]
    return Meta(ge=lowest, le=highest, extra=extra)


Factor = Annotated[float, _number("number")]
PositiveFactor = Annotated[float, _number("number", sign="positive")]
Share = Annotated[float, _number("number", sign="non-negative", highest=1.0)]
AnyQuantity = Annotated[float, _number("parameter")]  # of whatever dimension its unit has
Degrees = Annotated[float, _number("angle in degrees")]
Radians = Annotated[float, _number("angle in radians")]
Temperature = Annotated[float, _number("temperature change")]
Expansion = Annotated[float, _number("thermal expansion")]
Speed = Annotated[float, _number("speed", sign="positive")]  # in m/s, whatever the model's units
Mass = Annotated[float, _number("mass", 1, -1, "non-negative")]  # force·s²/length

Length = Annotated[float, _number("length", 0, 1)]
Size = Annotated[float, _number("length", 0, 1, "positive")]
Distance = Annotated[float, _number("length", 0, 1, "non-negative")]
Area = Annotated[float, _number("area", 0, 2, "positive")]
SectionModulus = Annotated[float, _number("section modulus", 0, 3, "positive")]
Inertia = Annotated[float, _number("second moment of area", 0, 4, "positive")]
Warping = Annotated[float, _number("warping constant", 0, 6, "non-negative")]

Force = Annotated[float, _number("force", 1, 0)]
PositiveForce = Annotated[float, _number("force", 1, 0, "positive")]
Moment = Annotated[float, _number("moment", 1, 1)]
PositiveMoment = Annotated[float, _number("moment", 1, 1, "positive")]
LineLoad = Annotated[float, _number("force per length", 1, -1)]
Couple = Annotated[float, _number("moment per length", 1, 0)]
AreaLoad = Annotated[float, _number("force per area", 1, -2, "non-negative")]
Pressure = Annotated[float, _number("force per area", 1, -2)]
Stress = Annotated[float, _number("stress", 1, -2, "positive")]
UnitWeight = Annotated[float, _number("force per volume", 1, -3, "non-negative")]

Spring = Annotated[float, _number("force per length", 1, -1, "non-negative")]
RotationalSpring = Annotated[float, _number("moment per radian", 1, 1, "non-negative")]
SubgradeModulus = Annotated[float, _number("force per volume", 1, -3, "non-negative")]
GroundModulus = Annotated[float, _number("force per length per deflection", 1, -2, "non-negative")]
