"""Member checks by EN 1993-1-1

Each member is given the book's forces and lengths, and is checked by `design`. Forces are in kN and moments in kN·m.
The books round χ to two places, and take their sections from tables with three digits.
"""

from femcore.eurocode import steel_buckling as buckling
from tests.design.frames import checked, ends, point, spread, steps
from tests.published.problem import published

BOOK = {"relative": 0.015, "absolute": 0.006}
PART_4 = "Steel Buildings in Europe, Single-Storey Steel Buildings, part 4, appendix D"
GUIDE = "Gardner and Nethercot, Designers' Guide to EN 1993-1-1"


def read(working, printed):
    return [(symbol, value, working[symbol]) for symbol, value in printed.items()]


@published("The column of a 30 m portal frame", PART_4, **BOOK)
def column():
    """The lowest 3.8 m of an IPE 500 in S355, under N = 168 and M = 444."""
    found = checked("IPE 500", 355, 3.8, ends(444, 0, 168))
    working = steps(found, "Buckling out")
    yield from read(working, {"class": "1", "λz": "1.15", "kzy": "0.977", "utilisation": "0.758"})
    yield "Nb,z,Rd", "2092", working["χz"] * working["NRk"]
    yield "Mb,Rd", "640", working["χLT"] * working["MRk"]
    yield from read(steps(found, "Shear"), {"Vpl,Rd": "1237"})


@published("The rafter of a 30 m portal frame", PART_4, **BOOK)
def rafter():
    """An IPE 450 in S355 between two purlins, under N = 127 and M = 356."""
    working = steps(checked("IPE 450", 355, 1.7, ends(356, 356, 127)), "Buckling out")
    yield from read(working, {"MRk": "604", "λz": "0.54", "λLT": "0.47", "χLT": "0.961", "kzy": "0.997"})
    yield from read(working, {"utilisation": "0.653"})


@published("A column of class 3", "SCI P364, example 9", **BOOK)
def class_3():
    """A UC 356x368x129 of 6 m, under N = 3500."""
    found = checked("UC 356x368x129", 345, 6, ends(compression=3500))
    yield "class", "3", found.members["AB"].section_class
    for symbol, printed, title in (
        ("Nc,Rd", "5658", "Section"),
        ("Nb,y,Rd", "5010", "Buckling in"),
        ("Nb,z,Rd", "3678", "Buckling out"),
    ):
        yield symbol, printed, 3500 / steps(found, title)["utilisation"]
    twisting = steps(checked("UC 356x368x129", 345, 6, ends(compression=3500), restraints={"axis": {}}), "Buckling out")
    yield "Ncr,T", "11000", twisting["Ncr,z"]
    yield "Nb,T,Rd", "4017", 3500 / twisting["utilisation"]


@published("A beam without restraints", "SCI P364, example 3", **BOOK)
def unrestrained_beam():
    """A UB 457x191x67 of 9 m. The last three values use the book's Mcr of 355.7 and `femcore.eurocode`, because
    `design` takes f = 1."""
    found = checked("UB 457x191x67", 275, 9, ends(100, 100), spread(1e-6), design={"eta": 1})
    working = steps(found, "Buckling out")
    yield "Mcr under a uniform moment", "134.2", working["Mcr"]
    yield from read(working | steps(found, "Shear"), {"MRk": "404", "Vpl,Rd": "650"})
    bar = buckling.slenderness(404, 355.7)
    chi, f = buckling.reduction(bar, "c", 0.4, 0.75), buckling.gradient_factor(bar, 0.614)
    yield from [("χLT", "0.60", chi), ("f", "0.83", f), ("Mb,Rd", "291", chi / f * 404)]


@published("A column under N and M", "SCI P364, example 11", **BOOK)
def beam_column():
    """A UC 203x203x46 of 5 m, under N = 590 and M = 30. The book's moment about the weak axis is left out."""
    found = checked("UC 203x203x46", 275, 5, ends(30, 0, 590))
    in_plane, lateral, section = (steps(found, title) for title in ("Buckling in", "Buckling out", "Section"))
    yield from [("Nb,y,Rd", "1291", 590 / in_plane["ny"]), ("Nb,z,Rd", "759", 590 / lateral["nz"])]
    yield from [("kyy", "0.73", in_plane["kyy"]), ("kzy", "0.78", lateral["kzy"]), ("a", "0.24", section["a"])]
    full = steps(checked("UC 203x203x46", 275, 1, ends(97.9, 97.9, 590)), "Section")
    yield "Utilisation under the book's MN,Rd of 97.9", "1.00", full["utilisation"]


@published("A column with a load across it", "Schneider, Bautabellen, example 8-41, as SOFiSTiK quotes it", **BOOK)
def loaded_column():
    """An HEA 200 of 8 m, held in the middle. The book's Mcr of 221 is an approximation, and femcore's eigenvalue is
    higher. The last two values use the book's Mcr."""
    restraints, rules = {"middle": {"at": 4, "twist": "fixed"}}, {"gamma_M1": 1.1}
    found = checked("HEA 200", 235, 8, ends(compression=300), spread(4, "top"), restraints=restraints, design=rules)
    in_plane, lateral = steps(found, "Buckling in"), steps(found, "Buckling out")
    yield from read(in_plane, {"λy": "1.029", "Cmy": "0.95", "kyy": "1.292"})
    yield from read(lateral, {"Ncr,z": "1736", "CmLT": "0.8", "kzy": "0.936"})
    eased = in_plane["χLT"] / buckling.reduction(buckling.slenderness(in_plane["MRk"], 220.9), "b", 0.4, 0.75)
    yield "Utilisation by (6.61)", "0.96", in_plane["ny"] + in_plane["kyy"] * in_plane["my"] * eased
    yield "Utilisation by (6.62)", "0.79", lateral["nz"] + lateral["kzy"] * lateral["my"] * eased


@published("Hollow sections", "SCI P374, examples 2 to 5", **BOOK)
def hollow_sections():
    """A strut SHS 200x6.3, a beam RHS 250x150x16 and a column SHS 150x6.3, all hot-finished."""
    strut = checked("HF SHS 200x6.3", 355, 6, ends(compression=920))
    yield "Strut: class", "2", strut.members["AB"].section_class
    yield "Strut: Nb,Rd", "1151", 920 / strut.utilisation
    girder = checked("HF RHS 250x150x16", 355, 5, spread(58.24))
    working = steps(girder, "Buckling out") | steps(girder, "Shear")
    for symbol, printed in {"MRk": "322", "λLT": "0.24", "χLT": "1.0", "Vpl,Rd": "1473"}.items():
        yield f"Beam: {symbol}", printed, working[symbol]
    lateral = steps(checked("HF SHS 150x6.3", 355, 3.5, ends(20, 0, 600)), "Buckling out")
    yield "Column: Nb,Rd", "1014", 600 / lateral["ny"]
    yield from [("Column: kyy", "0.81", lateral["kyy"]), ("Column: kzy", "0.49", lateral["kzy"])]
    full = steps(checked("HF SHS 150x6.3", 355, 1, ends(47, 47, 600)), "Section")
    yield "Column: utilisation under the book's MN,Rd of 47", "1.00", full["utilisation"]


@published("A tube", "The verification examples of STAAD.Pro", **BOOK)
def tube():
    """A CHS 114.3x8 of 6 m, under N = 10 and a point load."""
    found = checked("HF CHS 114.3x8", 275, 6, point(1, 3), ends(compression=10))
    in_plane = steps(found, "Buckling in")
    yield "Nb,Rd", "191.7", 10 / in_plane["ny"]
    yield from read(in_plane | steps(found, "Shear"), {"MRk": "24.92", "Vpl,Rd": "269.9"})


@published("A section under N and M, and a long beam", f"{GUIDE}, examples 6.6 and 6.8", **BOOK)
def designers_guide():
    """A UB 457x191x98 under N = 1400 and the book's MN,Rd, and a UB 762x267x173 of 5.1 m."""
    section = steps(checked("UB 457x191x98", 265, 1, ends(425.3, 425.3, 1400)), "Section")
    yield from read(section, {"class": "2", "NRk": "3312.5", "MRk": "590.95", "utilisation": "1.00"})
    general = checked("UB 762x267x173", 275, 5.1, ends(1276.7, 1276.7), design={"lateral_torsional": "6.3.2.2"})
    working = steps(general, "Buckling out")
    yield "Beam: Mcr, with the book's C1 of 1.879", "4311", 1.879 * working["Mcr"]
    yield "Beam: αLT", "0.34", working["αLT"]
    yield "Beam: χLT at that Mcr", "0.82", buckling.reduction(buckling.slenderness(working["MRk"], 4311), "b")


@published("An IPE 500 under N, end moments and a load", "ECCS 119, example 5, as SCIA quotes it", relative=0.004)
def eccs():
    """The member spans 3.75 m between fork supports, under N = 500."""
    loads = ends(-100, -100, 500), spread(170)
    found = checked("IPE 500", 235, 3.75, *loads, design={"lateral_torsional": "6.3.2.2"})
    lateral = steps(found, "Buckling out")
    yield from read(lateral, {"NRk": "2715", "MRk": "516", "Ncr,z": "3157", "χz": "0.644", "χLT": "0.789"})
    yield from read(steps(found, "Buckling in") | steps(found, "Shear"), {"Ncr,y": "71038", "Vpl,Rd": "814"})
