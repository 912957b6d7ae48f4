"""The marks that R, pandas, databases and spreadsheets write for a value that is not there."""

LIKE_NAMES = frozenset({"NA", "None"})
"""These are also the names of real places. Case matters throughout: Nan is a town."""

NEVER_NAMES = frozenset(
    {"#N/A", "#n/a", "#NA", "#NV", "#N/D", "#N/B"}
    | {"<NA>", "\\N", "(null)", "<null>", "[NULL]", "(blank)", "(Blank)", "(empty)", "<missing>"}
)

MISSING_MARKS = (
    LIKE_NAMES | NEVER_NAMES | {"N/A", "N/a", "n/a", "NULL", "Null", "null", "NaN", "nan"}
)

NOT_A_NUMBER = frozenset(sign + nan for sign in ("", "+", "-") for nan in ("nan", "NaN", "NAN"))
"""A missing float, as GML, Python and C write it. These mark a gap only where a number belongs."""

FAILED_FORMULAS = frozenset(
    {"#NULL!", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#SPILL!", "#CALC!", "#FIELD!"}
    | {"#BLOCKED!", "#CONNECT!", "#BUSY!", "#UNKNOWN!", "#PYTHON!", "#GETTING_DATA", "#ERROR!"}
    | {"#BEZUG!", "#WERT!", "#ZAHL!", "#VALEUR!", "#NOM?", "#NOMBRE!", "#¡REF!", "#¡VALOR!"}
)
"""As a sheet that is saved as text spells them. These are never read as an empty cell."""

DOUBTFUL_NAMES = frozenset(
    {"-", "--", "–", "—", "?", ".", "na", "n.a.", "N.A.", "none", "NONE"}
    | {"nil", "NIL", "NaT", "undefined", "missing", "unknown", "Unknown"}
)
"""What people type where there is no vertex."""
