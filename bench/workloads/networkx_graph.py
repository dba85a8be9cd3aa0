"""A preferential-attachment graph from NetworkX, and its clustering."""

import networkx
import numpy as np

graph = networkx.barabasi_albert_graph(30_000, 4, seed=np.random.RandomState(1))
print(networkx.average_clustering(graph))
