"""The testable clauses of the Touchstone 2.1 specification, in its order and in our own words.

A file can break a requirement, so each has cases on both sides. A definition says what a file
means and cannot be broken, so its cases are all valid, and differ in the thing defined.
"""

from dataclasses import dataclass

ALL = ("1.0", "1.1", "2.0", "2.1")
V1, V2 = ALL[:2], ALL[2:]


@dataclass(frozen=True)
class Clause:
    section: str
    page: int
    versions: tuple
    rule: str
    is_requirement: bool


CLAUSES = {}


def _section(title):
    def adder(is_requirement):
        def add(name, page, versions, rule):
            CLAUSES[name] = Clause(title, page, versions, rule, is_requirement)

        return add

    return adder(True), adder(False)


requires, defines = _section("General Syntax Rules and Guidelines")
defines("case", 4, ALL, "Letter case means nothing.")
requires("characters", 4, ALL, "A file holds only printable ASCII, tabs and line ends.")
defines("line-ends", 4, ALL, "A line ends in LF, CR LF or CR.")
requires("comments", 4, ALL, "A comment runs from ! to the end of its line.")
defines("file-names", 4, ALL, "Any extension is legal, and the content gives the port count.")
defines("degrees", 4, ALL, "Angles are in degrees.")
defines("precision", 4, ALL, "A number may have any count of digits.")
requires("keyword-column", 4, V2, "A keyword starts in column 1.")
requires("keyword-spelling", 4, V2, "A keyword is spelt as specified, between square brackets.")
requires("argument-space", 4, V2, "White space, but no line end, precedes a keyword's argument.")
defines("blank-lines", 4, ALL, "Blank lines mean nothing.")

requires, defines = _section("File Format Description: Introduction")
requires("has-data", 5, ALL, "A file has network data.")
defines("any-port-count", 5, ALL, "A matrix may be of any size.")
defines("header-order", 5, V2, "Between the port count and the data, keywords come in any order.")

requires, defines = _section("[Version]")
requires("version-required", 6, V2, "A file with keywords has [Version].")
requires("version-argument", 6, V2, "The version is 2.0 or 2.1, and both mean the same.")
requires("version-once", 6, V2, "[Version] appears once.")
requires("version-first", 6, V2, "Only comments and blank lines precede [Version].")

requires, defines = _section("Option Line")
requires("options-required", 6, ALL, "A file has an option line, which starts with #.")
defines("later-options", 6, ALL, "Option lines after the first are ignored.")
requires("unit", 6, ALL, "The unit is Hz, kHz, MHz or GHz.")
requires("parameter", 6, ALL, "The parameter is S, Y, Z, H or G.")
requires("format", 6, ALL, "The format is DB, MA or RI, where DB is 20 log10 of the magnitude.")
requires("resistance", 7, ALL, "R is followed by a real, positive number of ohms.")
requires("r-for-each-port", 7, ("1.1",), "R lists as many values as there are ports.")
requires("r-list-last", 7, ("1.1",), "A list of resistances ends the option line.")
requires("one-r", 7, V2, "R has one value, which serves every port.")
requires("option-spaces", 7, ALL, "The items are on one line, with white space between them.")
defines("option-order", 7, ALL, "The items come in any order.")
requires("one-of-each", 7, ALL, "The option line has at most one item of each kind.")
defines("defaults", 8, ALL, "An item that is left out is GHz, S, MA or R 50.")
requires("options-first", 8, V1, "Only comments and blank lines precede the option line.")
defines("normalised", 8, V1, "Y, Z, H and G are normalised to R.")
requires("options-second", 8, V2, "The option line is between [Version] and [Number of Ports].")
defines("not-normalised", 8, V2, "Neither R nor [Reference] scales Y, Z, H or G.")

requires, defines = _section("[Number of Ports]")
requires("ports-in-version-1", 9, V1, "Version 1 has no [Number of Ports].")
requires("ports-required", 9, V2, "[Number of Ports] is required, and describes the data.")
requires("ports-once", 9, V2, "[Number of Ports] appears once.")
requires("ports-argument", 9, V2, "The port count is one positive integer.")
requires("ports-place", 9, V2, "[Number of Ports] is the first keyword after the option line.")

requires, defines = _section("[Two-Port Data Order]")
requires("order-in-version-1", 9, V1, "Version 1 has no [Two-Port Data Order].")
requires("order-required", 9, V2, "Two-ports have [Two-Port Data Order], and no others do.")
requires("order-place", 10, V2, "[Two-Port Data Order] is between the port count and the data.")
requires("order-once", 10, V2, "[Two-Port Data Order] appears once.")
requires("order-argument", 10, V2, "The order is 21_12, or 12_21 for row by row.")

requires, defines = _section("[Number of Frequencies]")
requires("points-in-version-1", 10, V1, "Version 1 has no [Number of Frequencies].")
requires("points-required", 10, V2, "[Number of Frequencies] is required, and counts the points.")
requires("points-argument", 10, V2, "The count of points is one positive integer.")
requires("points-place", 10, V2, "[Number of Frequencies] is between the port count and the data.")

requires, defines = _section("[Number of Noise Frequencies]")
requires("noise-count-in-version-1", 10, V1, "Version 1 has no [Number of Noise Frequencies].")
requires("noise-count-required", 10, V2, "Noise rows are counted, and nothing else is.")
requires("noise-count-argument", 10, V2, "The count of noise rows is one positive integer.")
requires("noise-count-place", 11, V2, "The noise count is between the port count and the data.")

requires, defines = _section("[Reference]")
requires("reference-in-version-1", 11, V1, "Version 1 has no [Reference].")
requires("reference-once", 11, V2, "[Reference] appears once.")
requires("reference-argument", 11, V2, "Each reference is a real, positive number of ohms.")
requires("reference-lines", 11, V2, "The references may take many lines, up to the next keyword.")
requires("reference-place", 11, V2, "[Reference] is between the port count and the data.")
requires("reference-count", 11, V2, "[Reference] has a value for each port, and replaces R.")

requires, defines = _section("[Matrix Format]")
requires("matrix-in-version-1", 12, V1, "Version 1 has no [Matrix Format].")
requires("matrix-argument", 12, V2, "The matrix format is Full, Lower or Upper.")
requires("matrix-place", 12, V2, "[Matrix Format] is between the port count and the data.")
requires("matrix-default", 12, V2, "Without [Matrix Format], the matrix is full.")
defines("matrix-and-noise", 12, V2, "[Matrix Format] does not affect noise data.")

requires, defines = _section("[Network Data]")
requires("data-in-version-1", 12, V1, "Version 1 has no [Network Data].")
requires("data-once", 12, V2, "[Network Data] appears once.")
requires("data-required", 12, V2, "[Network Data] stands directly above the first point.")

requires, defines = _section("Single-Ended Network Parameter Data")
requires("four-pairs", 14, V1, "A line holds at most four pairs.")
requires("value-spaces", 14, ALL, "White space separates the values.")
requires("rising", 14, ALL, "The frequencies of network data rise.")
requires("frequency-first", 14, ALL, "A frequency starts a line.")
requires("hybrid", 14, ALL, "Only a two-port has H or G parameters.")
defines("free-wrapping", 14, V2, "A point may be on one line, or break between any two numbers.")
requires("point-size", 14, V2, "A point has 2n^2 + 1 numbers, or n^2 + n + 1 for a triangle.")
requires("numbers", 14, ALL, "A value is an integer, a decimal or in scientific notation.")
requires("one-line", 14, V1, "A one-port's or a two-port's point is one whole line.")
defines("two-port-order", 15, V1, "A two-port's pairs are in the order 11, 21, 12, 22.")
defines("two-port-triangle", 15, V2, "Either triangle of a two-port is 11, 21, 22.")
requires("row-a-line", 17, V1, "With three or four ports, each matrix row is one line.")
defines("triangles", 18, V2, "A triangle goes row by row, and the matrix is symmetric.")
requires("row-starts-line", 18, V1, "With five ports or more, each matrix row starts a line.")

requires, defines = _section("[Mixed-Mode Order]")
requires("modes-in-version-1", 22, V1, "Version 1 has no [Mixed-Mode Order].")
requires("descriptor", 22, V2, "A descriptor is S and a port, or D or C and two with one comma.")
requires("descriptor-lines", 22, V2, "White space or line ends separate the descriptors.")
requires("port-once", 23, V2, "A port is in one S descriptor, or in one D and one C.")
requires("both-modes", 23, V2, "Each D has a C with the same ports, and each C has a D.")
requires("descriptor-count", 23, V2, "The count of descriptors and the highest port are both n.")
requires("modes-place", 23, V2, "[Mixed-Mode Order] is between the port count and the data.")

requires, defines = _section("Mixed-Mode Network Parameter Data")
requires("mode-parameters", 23, V2, "Mixed-mode data is S, Y or Z.")
requires("pair-reference", 23, V2, "A pair has one R. Its D refers to 2R, and its C to R/2.")
defines("mode-triangles", 23, V2, "Mixed-mode data may be a triangle.")
defines("mode-rows", 23, V2, "Descriptor k labels row k and column k.")

requires, defines = _section("[Noise Data]")
requires("noise-in-version-1", 24, V1, "Version 1 has no [Noise Data].")
requires("noise-once", 24, V2, "[Noise Data] appears once.")
requires("noise-required", 24, V2, "[Noise Data] stands directly above the noise rows.")

requires, defines = _section("Noise Parameter Data")
requires("noise-two-port", 25, ALL, "Only a two-port has noise data, with any parameter.")
requires("noise-last", 25, ALL, "Noise data follows all the network data.")
requires("noise-row", 25, ALL, "A noise row is five numbers on one line.")
defines("noise-unit", 25, ALL, "Noise frequencies are in the option line's unit.")
requires("noise-start", 25, ALL, "Noise starts at or below the highest network frequency.")
defines("gamma-opt", 25, ALL, "Gamma-opt is a magnitude and an angle, whatever the format.")
defines("rn", 25, ALL, "Rn is normalised to port 1's R in version 1, and in ohms in version 2.")
requires("noise-rising", 25, ALL, "The frequencies of noise data rise.")
defines("noise-reference", 26, V2, "Gamma-opt refers to R, whatever [Reference] says.")

requires, defines = _section("[End]")
requires("end-in-version-1", 26, V1, "Version 1 has no [End].")
requires("end-required", 26, V2, "[End] is required.")
requires("end-last", 26, V2, "Only comments and blank lines follow [End].")

requires, defines = _section("[Begin Information], [End Information]")
requires("information-in-version-1", 28, V1, "Version 1 has no information block.")
requires("information-place", 28, V2, "The block is between the port count and the data.")
requires("information-once", 28, V2, "There is at most one information block.")
requires("information-closed", 28, V2, "[End Information] follows [Begin Information].")
