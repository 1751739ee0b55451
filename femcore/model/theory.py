"""Where a model lets first order stand in for second order."""

import copy

from msgspec.structs import replace

from femcore.model.schema import Analysis, ModelData

FIRST_ORDER_FOR_TRAINS = (
    "analysis.moving: a wheel train needs superposition, so this is all of first order, although the "
    "model asks for second. For that, put the wheels at their governing position into a case, as point loads. "
    "The member checks of `design` choose their own order, and state it."
)


def analysis_in_force(data: ModelData) -> Analysis:
    gives_way = data.moving and data.analysis.order == 2 and data.analysis.moving == "first-order"
    return replace(data.analysis, order=1) if gives_way else data.analysis


def in_its_theory(data: ModelData) -> ModelData:
    """With the order that is in force, and in first order without the loads that are for second order only."""
    analysis, idle = analysis_in_force(data) if data.moving else data.analysis, []
    for name, case in data.cases.items():
        if case.second_order_only and analysis.order == 1:
            idle.append(name)
    if analysis is data.analysis and not idle:
        return data
    data = copy.copy(data)
    data.analysis = analysis
    data.cases = data.cases | {name: replace(data.cases[name], loads=(), self_weight=False) for name in idle}
    return data
