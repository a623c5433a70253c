"""The Yunnan study's procedure: a genetic algorithm for c, alternating with the site responses.

Sites start at 1. In each round a population of values of c evolves against the residuals, and each site then takes up
its station's mean residual. Rounds end when the misfit stops falling. Every frequency has its own population.
"""

from collections.abc import Callable
from typing import Literal

import numpy as np

from quakemag.attenuation.direct import Solution, System
from quakemag.grouping import Floats, Mask
from quakemag.steps import Steps

Misfit = Literal["squares", "absolute"]
MISFITS: tuple[Misfit, ...] = ("squares", "absolute")

_POPULATION = 16
_FIRST_GENERATIONS, _LATER_GENERATIONS = 30, 5
_FIRST_RANGE_PER_KM = (-0.01, 0.05)
_MUTATION_RATE = 0.4
_MOST_ROUNDS = 1500
_SMALLEST_GAIN = 1e-9
_NEGLIGIBLE_MISFIT = 1e-11
_PATIENCE = 3


def solve_genetic(system: System, *, misfit: Misfit = "squares", seed: int = 0) -> Steps[tuple[Solution, Mask]]:
    """Also, for each frequency, whether the misfit had stopped falling when the rounds ran out."""
    random, count = np.random.default_rng(seed), len(system.level)
    path = system.centre(system.path) * system.weight
    records = np.maximum(system.station_sums(np.ones(1)), 1)
    population, lg_site = random.uniform(*_FIRST_RANGE_PER_KM, (count, _POPULATION)), np.zeros_like(records)
    best, idle, share = np.full(count, np.inf), np.zeros(count), 0.0
    for done in range(_MOST_ROUNDS):
        unabsorbed = system.misfit(np.zeros(count), lg_site)
        cost = _cost(unabsorbed, path, misfit)
        population, lowest = _evolve(population, cost, _LATER_GENERATIONS if done else _FIRST_GENERATIONS, random)
        improved = lowest < best * (1 - _SMALLEST_GAIN) - _NEGLIGIBLE_MISFIT
        idle, best = np.where(improved, 0, idle + 1), np.minimum(best, lowest)
        lg_site = lg_site + system.station_sums(unabsorbed - population[:, :1] * path) / records
        if idle.min() >= _PATIENCE:
            break
        yield (share := max(share, done / _MOST_ROUNDS, float(np.mean(idle >= _PATIENCE)) * 0.9))
    return Solution(population[:, 0], lg_site), idle >= _PATIENCE


def _cost(unabsorbed: Floats, path: Floats, misfit: Misfit) -> Callable[[Floats], Floats]:
    """The misfit of each individual, by frequency. The residuals are ``unabsorbed`` − c · ``path``."""
    if misfit == "absolute":
        return lambda c: np.transpose([np.abs(unabsorbed - one[:, None] * path).sum(axis=1) for one in c.T])
    # Multiplied out, the sum of squares needs no pass over the spectra for each individual.
    uu, up, pp = ((a * b).sum(axis=1)[:, None] for a, b in ((unabsorbed, unabsorbed), (unabsorbed, path), (path, path)))
    return lambda c: uu - 2 * c * up + c * c * pp


def _evolve(
    population: Floats, cost: Callable[[Floats], Floats], generations: int, random: np.random.Generator
) -> tuple[Floats, Floats]:
    """Tournaments, blend crossover and mutation; the best of parents and children survive, the fittest first."""
    costs, frequency, shape = cost(population), np.arange(len(population))[:, None], population.shape
    for _ in range(generations):
        rivals = random.integers(_POPULATION, size=(2, 2, *shape))
        mother, father = population[frequency, np.where(np.less(*costs[frequency, rivals]), *rivals)]
        children = mother + random.uniform(-0.5, 1.5, shape) * (father - mother)
        # Mutations come in every size, so that a population that has converged can follow the sites.
        jumps = random.normal(size=shape) * 10 ** random.uniform(-8, -2, shape)
        children += jumps * (random.random(shape) < _MUTATION_RATE)
        pool, pool_costs = np.hstack([population, children]), np.hstack([costs, cost(children)])
        survivors = np.argsort(pool_costs, axis=1, kind="stable")[:, :_POPULATION]
        population, costs = pool[frequency, survivors], pool_costs[frequency, survivors]
    return population, costs[:, 0]
