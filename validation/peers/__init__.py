"""A second opinion: a user's model, cut into plain elements and solved by another program."""

from validation.peers.opinion import second_opinion
from validation.peers.verdict import SecondOpinion

__all__ = ["SecondOpinion", "second_opinion"]
