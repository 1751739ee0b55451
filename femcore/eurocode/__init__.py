"""The Eurocodes' rules for steel halls, as plain functions, a clause each. They know nothing of a model.

Import the module of the subject: `from femcore.eurocode import wind`.
"""
