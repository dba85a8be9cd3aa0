"""SciPy's differential evolution on Rosenbrock's function."""

from scipy import optimize

result = optimize.differential_evolution(optimize.rosen, [(-2, 2)] * 8, maxiter=300, polish=False, seed=1)
print(result.fun, result.nfev)
