"""An equational theorem prover based on unfailing completion, with checked proofs.

>>> import unfail
>>> unfail.prove("theory: group\\nx^2 = 1\\ngoal: xy = yx").status
'Theorem'
"""

from . import _native
from ._answers import Answer
from ._errors import CertificateError, IncompleteWarning, InputError, InputWarning
from ._models import Model, Models, models
from ._proofs import Case, Chain, Equation, Proof, Reason, Step
from ._proving import Finding, check, prove, prove_many
from ._systems import Analysis, System, complete, confluence, terminate

__version__ = _native.VERSION
__all__ = [
    "Analysis",
    "Answer",
    "Case",
    "CertificateError",
    "Chain",
    "Equation",
    "Finding",
    "IncompleteWarning",
    "InputError",
    "InputWarning",
    "Model",
    "Models",
    "Proof",
    "Reason",
    "Step",
    "System",
    "check",
    "complete",
    "confluence",
    "models",
    "prove",
    "prove_many",
    "terminate",
]

# Tracebacks and pickles then use the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
