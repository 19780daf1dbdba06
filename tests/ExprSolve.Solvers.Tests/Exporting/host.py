"""Reads lines of a module's name and an expression, and answers each with a line of JSON. See PythonHost."""
import importlib
import json
import sys

sys.path.insert(0, sys.argv[1])
sys.stdin.reconfigure(encoding="utf-8")


def as_in_c(m, function, *arguments):
    """Calls the public functions with the arguments that C takes. Gives each of those if it is an output, and then the status."""
    def named(p):
        return dict(zip(m.PARAM_NAMES, p or []))

    a = arguments
    status = 0
    if function == "solve":
        try:
            root = m.solve(a[0], **named(a[1]))
            outputs = [[root[name] for name in m.UNKNOWN_NAMES], None]
        except m.SolveError as error:
            outputs, status = [], error.status
    elif function == "jacobian":
        outputs = [m.residuals(a[0], **named(a[1])), m.jacobian(a[0], **named(a[1]))]
    elif function == "hessian":
        outputs = [m.hessian(a[0], a[2], **named(a[1]))]
    elif function in ("residuals", "shown"):
        outputs = [getattr(m, function)(a[0], **named(a[1]))]
    else:
        result = getattr(m, function)(**named(a[0]))
        outputs = list(result) if isinstance(result, tuple) else [result]
    outputs = [None] * (len(a) - len(outputs)) + outputs
    return [None if output is None else [json.dumps(float(value)) for value in output] for output in outputs] + [[str(status)]]


for line in sys.stdin:
    name, expression = line.split(" ", 1)
    try:
        answer = json.dumps(eval(expression, {"m": importlib.import_module(name), "as_in_c": as_in_c}))
    except Exception as problem:
        answer = f"{type(problem).__name__}: {problem}"
    print(answer, flush=True)
