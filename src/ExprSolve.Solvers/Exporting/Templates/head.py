"""A model with its exact derivatives. It needs Python 3.8 and NumPy.

x has an entry for each of UNKNOWN_NAMES, and the residuals and the weights one for each of RELATION_NAMES. Where the model is undefined,
a value is NaN or infinite. Params are given by name: R=100, z=[0.4, 0.6] for an array, **{"z[2]": 0.6} for an element, and lambda_=5
for a word that Python reserves. The rest have the values in DEFAULT_PARAMS.
"""
