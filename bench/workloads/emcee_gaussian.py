"""emcee's ensemble sampler on a normal distribution in five dimensions."""

import emcee
import numpy as np

np.random.seed(1)
sampler = emcee.EnsembleSampler(32, 5, lambda x: -0.5 * x @ x)
sampler.run_mcmc(np.random.randn(32, 5), 4000)
print(sampler.get_chain(flat=True).std(axis=0).tolist())
