"""A bootstrap of a table's rows, by pandas."""

import numpy as np
import pandas as pd

np.random.seed(1)
table = pd.DataFrame({"income": np.random.lognormal(10, 0.7, 5000), "age": np.random.randint(18, 80, 5000)})
means = [table.sample(frac=1, replace=True)["income"].mean() for _ in range(8000)]
print(np.percentile(means, [2.5, 97.5]).tolist())
