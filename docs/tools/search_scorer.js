// Sphinx's own weights, but the written pages come before the long generated ones.
var Scorer = {
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: {},
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
  score: ([page, , , , score]) => (/formulas\/|errata|verification|architecture/.test(page) ? score / 4 : score),
};
