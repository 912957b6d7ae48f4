"""Opening our own documents."""

from ..model.certificate import Certificate
from .certificate import certificate_from_document, certificate_in_answer
from .fields import format_tag
from .json_text import parse_json_text
from .source import Decoding, FilePath, decode, load


def read_certificate(path: FilePath, *, encoding: str | None = None) -> Certificate:
    """Read a certificate, alone or in a solver's answer. `check` says whether it is true."""
    return certificate_from_file(path, Decoding(encoding))


def certificate_from_file(path: FilePath, decoding: Decoding) -> Certificate:
    source = load(path)
    document = parse_json_text(decode(source, decoding), source.name)
    if isinstance(document, dict) and document.get("certificate") is not None:
        return certificate_in_answer(document, source.name)
    if isinstance(document, dict) and document.keys() == {"prices", "revenue"}:
        document["format"] = format_tag("certificate")  # An answer that claims only its revenue.
    return certificate_from_document(document, source.name)
