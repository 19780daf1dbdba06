def residuals(x, /, **params):
    """The residual of each relation: left - right, or right - left for >= and >."""
    with np.errstate(all="ignore"):
        return $residuals($vector(x, $UNKNOWN_COUNT, "x"), $params(params))


def jacobian(x, /, **params):
    """The entries of the Jacobian, in the order of jacobian_pattern()."""
    with np.errstate(all="ignore"):
        return $jacobian($vector(x, $UNKNOWN_COUNT, "x"), $params(params))[1]


def hessian(x, weights, /, **params):
    """The lower triangle of the Hessian of the sum of weights[i] * residuals[i], in the order of hessian_pattern()."""
    with np.errstate(all="ignore"):
        return $hessian($vector(x, $UNKNOWN_COUNT, "x"), $params(params), $vector(weights, $RELATION_COUNT, "weights"))


def jacobian_pattern():
    """The rows and the columns of the Jacobian's entries."""
    return $jacobian_pattern()


def hessian_pattern():
    """The rows and the columns of the Hessian's entries."""
    return $hessian_pattern()


def relation_kinds():
    """What each residual must be: 0 zero, 1 not positive, 2 negative; 3 marks a reading of a fit, and 4 the objective."""
    return $relation_kinds()


def bounds(**params):
    """The lower bounds and the upper bounds."""
    with np.errstate(all="ignore"):
        return $bounds($params(params))


def start(**params):
    """The start of each unknown."""
    with np.errstate(all="ignore"):
        return $start($params(params))


def shown(x, /, **params):
    """The value of each of SHOWN_NAMES."""
    with np.errstate(all="ignore"):
        return $shown($vector(x, $UNKNOWN_COUNT, "x"), $params(params))


def $vector(values, length, what):
    vector = np.asarray(values, float)
    if vector.shape != (length,):
        raise ValueError(f"{what} needs {length} numbers, and has the shape {vector.shape}.")
    return vector


def $params(given):
    return $assign($DEFAULTS, PARAM_NAMES, given, "param that can be set") if given else $DEFAULTS


def $assign(defaults, names, given, noun):
    """A copy of the defaults with some values replaced, by the name of an element, an array or a complex number."""
    places = {}
    for k, name in enumerate(names):
        # Python normalises the names of keyword arguments.
        for spelling in {name, unicodedata.normalize("NFKC", name)}:
            for key in {spelling, spelling.split(".")[0], spelling.split(".")[0].split("[")[0]}:
                places.setdefault(key, {})[k] = None
    values = defaults.copy()
    for key, value in given.items():
        found = list(places.get(key.replace(" ", "")) or places.get(key[:-1] if key.endswith("_") else key, ()))
        if not found:
            raise TypeError(f"The model has no {noun} named {key!r}.")
        is_complex = names[found[0]].endswith(".re") and not key.endswith(".re")
        if np.iscomplexobj(value) and not is_complex:
            raise TypeError(f"{key!r} is real, and cannot be {value!r}.")
        numbers = np.ravel(np.asarray(value, complex if is_complex else float))
        count = len(found) // 2 if is_complex else len(found)
        if len(numbers) not in (1, count):
            raise ValueError(f"{key!r} needs {count} numbers, and was given {len(numbers)}.")
        values[found] = np.resize(numbers, count).view(float)
    return values
