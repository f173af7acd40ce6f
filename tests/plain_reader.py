"""A plain reader of conforming files, into which one known misreading at a time can be planted.

It is the suite's test subject, and imports nothing of the package. It refuses only what a planted
fault needs it to.
"""

import re

import numpy as np

MISREADINGS = {
    "v1-by-row": "takes S12 before S21 in a version 1 two-port",
    "all-by-column": "transposes every matrix, as if all were two-ports",
    "order-ignored": "ignores [Two-Port Data Order]",
    "order-reversed": "takes 12_21 for 21_12, and the reverse",
    "z-left": "leaves Z normalised",
    "y-left": "leaves Y normalised",
    "h-left": "leaves H normalised",
    "g-left": "leaves G normalised",
    "y-times-r": "multiplies Y by R",
    "h-times-r": "multiplies all of H by R",
    "g-times-r": "multiplies all of G by R",
    "g-as-h": "scales G as it does H",
    "always-50": "normalises to 50 ohm, whatever R is",
    "default-r-unused": "does not normalise when R is left out",
    "v2-normalised": "scales version 2 values by R",
    "rn-left": "leaves version 1's Rn normalised",
    "v2-rn-scaled": "multiplies version 2's Rn by R",
    "rn-by-port-2": "scales Rn by the last R of a list",
    "noise-by-reference": "refers noise to [Reference]",
    "gamma-by-format": "reads Gamma-opt in the format of the data",
    "noise-in-hertz": "applies no unit to noise frequencies",
    "unit-ignored": "takes every frequency for hertz",
    "khz-unknown": "takes kHz for the default",
    "millihertz": "takes mhz for millihertz",
    "lower-case-format": "knows a format only in upper case",
    "default-hz": "has Hz as its default unit",
    "default-ri": "has RI as its default format",
    "default-r-1": "has 1 ohm as its default R",
    "by-position": "takes option items by their position",
    "comment-words": "takes words of a comment on the option line for items",
    "whole-r": "drops the fraction of R",
    "power-db": "takes dB for 10 log10",
    "radians": "takes angles for radians",
    "last-option-line": "obeys a second option line",
    "first-r-only": "gives every port the first R of a list",
    "reference-ignored": "ignores [Reference]",
    "reference-one-line": "takes only the first line of [Reference]",
    "modes-at-r": "gives each mode the reference of its ports",
    "triangles-swapped": "takes Lower for Upper, and the reverse",
    "triangle-unmirrored": "leaves the other triangle at zero",
    "triangle-conjugated": "conjugates the mirrored triangle",
    "triangle-by-order": "transposes a 21_12 triangle before it mirrors it",
    "noise-below-only": "starts noise only at a frequency that falls",
    "noise-from-start": "starts noise only at or below the first frequency",
    "noise-dropped": "leaves out noise data",
    "information-open": "misses an [End Information] that has a comment",
    "cr-unknown": "does not take CR alone for a line end",
    "ports-by-name": "believes the name's port count",
    "part-point-dropped": "drops a last point that is not whole",
    "count-unchecked": "does not check [Number of Frequencies]",
}
UNITS = {"hz": 1, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}


def read(path, fault=None):
    """The suite's JSON. Any exception is a refusal."""
    options, keywords, rows = statements(path.read_bytes().decode("ascii"), fault)
    unit, parameter, form, resistances = option_items(options, fault)
    is_version_2 = "version" in keywords
    if is_version_2:
        ports, points, noise = (
            int(keywords["number of ports"][0]),
            rows["network data"],
            rows.get("noise data"),
        )
    else:
        ports, points, noise = version_1_layout(rows[None], path.name, fault)
    frequency, data = matrices(points, ports, form, keywords, fault)
    if is_version_2 and fault != "count-unchecked":
        assert len(frequency) == int(keywords["number of frequencies"][0])
    if not is_version_2 or fault == "v2-normalised":
        is_skipped = fault == "default-r-unused" and "r" not in options.lower().split()
        data = data * (1 if is_skipped else factors(parameter, resistances[0], fault))
    z0, modes = references(ports, resistances, keywords, fault)
    noise_z0 = z0[0] if fault == "noise-by-reference" else resistances[0]
    scales_rn = fault == "v2-rn-scaled" or not (is_version_2 or fault == "rn-left")
    rn_scale = resistances[-1 if fault == "rn-by-port-2" else 0] if scales_rn else 1
    has_noise = noise and fault != "noise-dropped"
    return {
        "parameter": parameter,
        "frequency": (frequency * unit).tolist(),
        "data": pairs(data),
        "z0": pairs(np.tile(z0, (len(frequency), 1))),
        "noise": noise_of(noise, unit, form, rn_scale, noise_z0, fault) if has_noise else None,
        "mixed_mode": modes,
    }


def statements(text, fault):
    """The option line; the words after each keyword; and the rows below each."""
    option_lines, keywords, rows = [], {}, {None: []}
    current, in_information = None, False
    for line in re.split(r"\n" if fault == "cr-unknown" else r"[\r\n]", text):
        line, _, comment = line.partition("!")
        line = line.strip()
        name, _, rest = line[1:].lower().partition("]") if line[:1] == "[" else ("", "", "")
        if name in ("begin information", "end information"):
            is_missed = bool(comment) and fault == "information-open"
            in_information = name == "begin information" or is_missed
        elif not line or in_information:
            continue
        elif name:
            current, keywords[name], rows[name] = name, rest.split(), []
        elif line[0] == "#":
            option_lines.append(line[1:] + (f" {comment}" if fault == "comment-words" else ""))
        elif current in ("reference", "mixed-mode order"):
            keywords[current] += [] if fault == "reference-one-line" else line.split()
        else:
            rows[current].append(list(map(float, line.split())))
    return option_lines[-1 if fault == "last-option-line" else 0], keywords, rows


def option_items(text, fault):
    unit = 1 if fault == "default-hz" else 1e9
    parameter, form = "S", "RI" if fault == "default-ri" else "MA"
    resistances = []
    for place, word in enumerate(text.split()):
        is_in_place = {"unit": place == 0, "parameter": place == 1, "format": place == 2}
        takes = {kind: fits or fault != "by-position" for kind, fits in is_in_place.items()}
        if word.lower() in UNITS:
            if takes["unit"] and (fault, word.lower()) != ("khz-unknown", "khz"):
                unit = 1e-3 if (fault, word) == ("millihertz", "mhz") else UNITS[word.lower()]
        elif word.upper() in ("S", "Y", "Z", "H", "G"):
            parameter = word.upper() if takes["parameter"] else parameter
        elif word.upper() in ("RI", "MA", "DB"):
            if takes["format"] and (word.isupper() or fault != "lower-case-format"):
                form = word.upper()
        elif word.upper() != "R":
            resistances.append(int(float(word)) if fault == "whole-r" else float(word))
    resistances = resistances[:1] if fault == "first-r-only" else resistances
    default = 1 if fault == "default-r-1" else 50
    return 1 if fault == "unit-ignored" else unit, parameter, form, resistances or [default]


def version_1_layout(rows, name, fault):
    second = next((at for at, row in enumerate(rows) if at and len(row) % 2), len(rows))
    ports = round((sum(map(len, rows[:second])) / 2) ** 0.5)
    if fault == "ports-by-name" and (named := re.search(r"\.s(\d+)p$", name.lower())):
        ports = int(named[1])
    for at in range(1, len(rows)) if ports == 2 else ():
        limit = rows[0 if fault == "noise-from-start" else at - 1][0]
        if rows[at][0] < limit or (rows[at][0] == limit and fault != "noise-below-only"):
            return ports, rows[:at], rows[at:]
    return ports, rows, None


def complex_values(first, second, form, fault):
    if form == "RI":
        return first + 1j * second
    size = first if form == "MA" else 10 ** (first / (10 if fault == "power-db" else 20))
    return size * np.exp(1j * (second if fault == "radians" else np.radians(second)))


def matrices(rows, ports, form, keywords, fault):
    shape = keywords.get("matrix format", ["full"])[0]
    if fault == "triangles-swapped":
        shape = {"lower": "upper", "upper": "lower"}.get(shape, shape)
    everything = np.ones((ports, ports))
    i, j = {"full": everything, "lower": np.tril(everything), "upper": np.triu(everything)}[
        shape
    ].nonzero()
    numbers, size = np.concatenate(rows), 1 + 2 * len(i)
    if fault == "part-point-dropped":
        numbers = numbers[: len(numbers) // size * size]
    table = numbers.reshape(-1, size)
    data = np.zeros((len(table), ports, ports), complex)
    data[:, i, j] = complex_values(table[:, 1::2], table[:, 2::2], form, fault)

    stated = None if fault == "order-ignored" else keywords.get("two-port data order")
    by_column = ports == 2 and (stated != ["12_21"] if stated else fault != "v1-by-row")
    by_column ^= bool(stated) and fault == "order-reversed"
    if shape == "full":
        return table[:, 0], data.transpose(
            0, 2, 1
        ) if by_column or fault == "all-by-column" else data
    if fault == "triangle-by-order" and by_column:
        data = data.transpose(0, 2, 1).copy()
    if fault != "triangle-unmirrored":
        i, j = i[i != j], j[i != j]
        data[:, j, i] = data[:, i, j].conj() if fault == "triangle-conjugated" else data[:, i, j]
    return table[:, 0], data


def factors(parameter, r, fault):
    r = 50 if fault == "always-50" else r
    if parameter == "S" or fault == f"{parameter.lower()}-left":
        return 1
    if fault == f"{parameter.lower()}-times-r":
        return r
    hybrid = np.array([[r, 1], [1, 1 / r]])
    return {"Z": r, "Y": 1 / r, "H": hybrid, "G": hybrid if fault == "g-as-h" else 1 / hybrid}[
        parameter
    ]


def references(ports, resistances, keywords, fault):
    listed = None if fault == "reference-ignored" else keywords.get("reference")
    z0 = np.resize(np.array(listed or resistances, float), ports)
    if "mixed-mode order" not in keywords:
        return z0, None
    modes = [word.upper() for word in keywords["mixed-mode order"]]
    shares = {"S": 1, "D": 1, "C": 1} if fault == "modes-at-r" else {"S": 1, "D": 2, "C": 0.5}
    return np.array([shares[x[0]] * z0[int(x[1:].split(",")[0]) - 1] for x in modes]), modes


def noise_of(rows, unit, form, rn_scale, z0, fault):
    frequency, figure, first, second, rn = np.array(rows).T
    gamma = complex_values(first, second, form if fault == "gamma-by-format" else "MA", fault)
    return {
        "frequency": (frequency * (1 if fault == "noise-in-hertz" else unit)).tolist(),
        "nf_min_db": figure.tolist(),
        "gamma_opt": pairs(gamma),
        "rn": (rn * rn_scale).tolist(),
        "z0": float(z0),
    }


def pairs(array):
    return np.stack([np.real(array), np.imag(array)], axis=-1).astype(float).tolist()
