"""The half of `Model` that reads: each table of the file, as a mapping that cannot be changed."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

from femcore.model import schema
from femcore.model.combination_sets import Combinations
from femcore.model.combinations import Expansion, expand
from femcore.model.normalising import name_from
from femcore.model.parameters import parameters_of
from femcore.model.sections import SectionProperties, resolve_section
from femcore.model.site import Site
from femcore.model.theory import analysis_in_force
from femcore.structure.inner_nodes import NodePoints
from femcore.structure.structure import Structure


class ModelTables:
    _tables: schema.ModelData
    _points: NodePoints | None
    _compiled: Structure | None

    @property
    def _derived(self) -> schema.ModelData:
        """With the cases that the site and the spacing give."""
        raise NotImplementedError

    def section_properties(self, name: str | int) -> SectionProperties:
        """A section's A, I, As, W_top, W_bottom, Mp, Np and material, in the model's units."""
        return resolve_section(self._tables, name_from(name, "sections"))

    @property
    def title(self) -> str:
        return self._tables.title

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the model's author took for granted, a sentence each. The report prints them."""
        return self._tables.assumptions

    @property
    def units(self) -> schema.Units:
        return self._tables.units

    @property
    def analysis(self) -> schema.Analysis:
        """With the order that is in force."""
        return analysis_in_force(self._tables)

    @property
    def rules(self) -> schema.Rules | None:
        return self._tables.rules

    @property
    def spacing(self) -> float | None:
        """The distance between the frames."""
        return self._tables.spacing

    @property
    def site(self) -> Site | None:
        return self._tables.site

    @property
    def parameters(self) -> Mapping[str, schema.Parameter]:
        """Each with its `value`, `range` and `label`."""
        return MappingProxyType(parameters_of(self._tables))

    @property
    def materials(self) -> Mapping[str, schema.Material]:
        """The model's own materials; a built-in one is found through `section_properties`."""
        return MappingProxyType(self._tables.materials)

    @property
    def sections(self) -> Mapping[str, schema.Section]:
        return MappingProxyType(self._tables.sections)

    @property
    def nodes(self) -> Mapping[str, tuple[float, float]]:
        """Each node's x and y. Those of a node on a member are worked out when they are asked for."""
        if self._points is None:
            self._points = NodePoints(self._tables)
        return self._points

    @property
    def nodes_on_members(self) -> Mapping[str, schema.NodeOnMember]:
        nodes = self._tables.nodes.items()
        return MappingProxyType({name: node for name, node in nodes if isinstance(node, schema.NodeOnMember)})

    @property
    def members(self) -> Mapping[str, schema.Member]:
        return MappingProxyType(self._tables.members)

    @property
    def supports(self) -> Mapping[str, str | schema.Support]:
        return MappingProxyType(self._tables.supports)

    @property
    def links(self) -> Mapping[str, schema.Link]:
        return MappingProxyType(self._tables.links)

    @property
    def restraints(self) -> Mapping[str, schema.LateralRestraint]:
        return MappingProxyType(self._tables.restraints)

    @property
    def limits(self) -> Mapping[str, schema.Limit]:
        return MappingProxyType(self._tables.limits)

    @property
    def masses(self) -> Mapping[str, float]:
        return MappingProxyType(self._tables.masses)

    @property
    def cases(self) -> Mapping[str, schema.Case]:
        """Those written out, then those that the site gives. Area loads show as the distributed loads they become."""
        return MappingProxyType(self._derived.cases)

    @property
    def moving(self) -> Mapping[str, schema.Train]:
        return MappingProxyType(self._tables.moving)

    @property
    def combinations(self) -> Mapping[str, Mapping[str, float]]:
        """Those written out, then those that the rules generate. Where these are many, each is made when asked for."""
        found = self._expanded().combinations
        if isinstance(found, Combinations):
            return found
        return MappingProxyType({name: MappingProxyType(factors) for name, factors in found.items()})

    @property
    def envelopes(self) -> Mapping[str, Sequence[str]]:
        """Those written out, then those that the rules generate."""
        return MappingProxyType(self._expanded().envelopes)

    def _expanded(self) -> Structure | Expansion:
        """A compiled model has them already."""
        data = self._derived
        return self._compiled if self._compiled and self._compiled.data is data else expand(data)
