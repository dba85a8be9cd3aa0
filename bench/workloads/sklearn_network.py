"""A small neural network from scikit-learn, which draws its first weights and shuffles its data each epoch."""

from sklearn.datasets import make_classification
from sklearn.neural_network import MLPClassifier

x, y = make_classification(10_000, random_state=1)
network = MLPClassifier((32,), n_iter_no_change=60, tol=0.1, random_state=1).fit(x, y)
print(network.n_iter_, network.score(x, y))
