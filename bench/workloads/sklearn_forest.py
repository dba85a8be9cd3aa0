"""A random forest from scikit-learn, whose trees draw from a generator of their own in C."""

from sklearn.datasets import make_classification
from sklearn.ensemble import RandomForestClassifier

x, y = make_classification(3000, random_state=1)
print(RandomForestClassifier(oob_score=True, random_state=1).fit(x, y).oob_score_)
