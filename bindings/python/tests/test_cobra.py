"""COBRApy with freepath, against GLPK and HiGHS, on the model of E. coli's core that it carries."""

import pickle
from pathlib import Path

import cobra
import numpy as np
import pytest
from cobra import flux_analysis
from cobra.exceptions import Infeasible
from pytest import approx
from scipy.optimize import linprog

import freepath.optlang

TEXTBOOK = Path(cobra.__file__).parent / "data/textbook.xml.gz"


@pytest.fixture(scope="module")
def textbook():
    model = cobra.io.read_sbml_model(str(TEXTBOOK))
    model.solver = "glpk"
    return model


@pytest.fixture
def glpk(textbook):
    return textbook.copy()


@pytest.fixture
def model(textbook):
    model = textbook.copy()
    model.solver = freepath.optlang
    return model


def growth_by_highs(model):
    matrix = cobra.util.create_stoichiometric_matrix(model)
    cost = [-reaction.objective_coefficient for reaction in model.reactions]
    bounds = [reaction.bounds for reaction in model.reactions]
    result = linprog(cost, A_eq=matrix, b_eq=np.zeros(len(matrix)), bounds=bounds, method="highs")
    return -result.fun if result.success else np.nan


def test_flux_balance(model, glpk):
    ours, theirs = model.optimize(), glpk.optimize()
    assert ours.objective_value == approx(theirs.objective_value) == growth_by_highs(glpk)
    assert cobra.util.create_stoichiometric_matrix(model) @ ours.fluxes.values == approx(0, abs=1e-9)
    assert ours.shadow_prices["glc__D_e"] == approx(theirs.shadow_prices["glc__D_e"])
    assert ours.reduced_costs["ATPM"] == approx(theirs.reduced_costs["ATPM"])


def test_parsimonious_fluxes_leave_the_model_as_it_was(model, glpk):
    assert flux_analysis.pfba(model).fluxes.values == approx(flux_analysis.pfba(glpk).fluxes.values, abs=1e-7)
    assert model.slim_optimize() == approx(glpk.slim_optimize())
    assert len(model.constraints) == len(model.metabolites)


@pytest.mark.parametrize(
    "settings",
    [{"processes": 1}, {"processes": 2, "fraction_of_optimum": 0.9}, {"processes": 1, "pfba_factor": 1.1}],
    ids=str,
)
def test_flux_variability(model, glpk, settings):
    ours, theirs = (flux_analysis.flux_variability_analysis(each, **settings) for each in (model, glpk))
    assert ours.values == approx(theirs.values, abs=1e-6)


def test_each_new_objective_starts_from_the_basis(model):
    model.slim_optimize()
    model = pickle.loads(pickle.dumps(model))
    for reaction in model.reactions:
        with model:
            model.objective = reaction
            model.add_cons_vars(model.problem.Constraint(reaction.flux_expression, ub=500))
            assert model.slim_optimize() <= 500
            assert model.solver.problem.solution.stats["attempts"] == 0


def test_knock_outs(model, glpk):
    for reaction in model.reactions:
        with model, glpk:
            reaction.knock_out()
            glpk.reactions.get_by_id(reaction.id).knock_out()
            growth = approx(model.slim_optimize(), abs=1e-8, nan_ok=True)
            assert glpk.slim_optimize() == growth and growth_by_highs(glpk) == growth


def test_structural_changes_are_undone(model, glpk):
    def growths(model):
        with model:
            model.remove_reactions([model.reactions.PGI, model.reactions.SUCDi])
            yield model.slim_optimize()
            model.add_boundary(model.metabolites.atp_c, type="sink")
            model.remove_metabolites([model.metabolites.co2_c])
            yield model.slim_optimize()
        model.reactions.PGI.id, model.metabolites.atp_c.id = "isomerase", "energy"
        yield model.slim_optimize()
        yield model.reactions.isomerase.flux

    assert list(growths(model)) == approx(list(growths(glpk)))


def test_an_infeasible_model(model, glpk):
    for each in (model, glpk):
        each.reactions.ATPM.lower_bound = 500
        with pytest.raises(Infeasible):
            each.slim_optimize(error_value=None)
        with pytest.warns(UserWarning, match="infeasible"):
            assert each.optimize().status == "infeasible"
    assert np.isnan(growth_by_highs(glpk))
    assert (model.reactions.ATPM.forward_variable, "lower") in model.solver.find_conflict().bounds


def test_as_the_default_solver_and_back(glpk):
    settings = cobra.Configuration()
    before, settings.solver = settings.solver, freepath.optlang
    try:
        model = cobra.io.read_sbml_model(str(TEXTBOOK))
    finally:
        settings.solver = before
    assert model.problem is freepath.optlang and model.slim_optimize() == approx(glpk.slim_optimize())
    model.solver = "glpk"
    assert model.slim_optimize() == approx(glpk.slim_optimize())
