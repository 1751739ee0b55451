"""Any linear model by the force method, written out for a checking engineer."""

from validation.model_check.hand.findings import HandCalculation, calculate

__all__ = ["HandCalculation", "calculate"]
