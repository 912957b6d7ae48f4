"""Saving our own documents."""

from pathlib import Path

from ..model.certificate import Certificate
from ..model.errors import InputError, printable
from ..model.instance import Instance
from .certificate import certificate_document
from .instance import instance_document
from .json_text import json_text
from .output import RESULT_SUFFIXES, check_writable, write_whole
from .source import FilePath


def write_instance(instance: Instance, path: FilePath) -> None:
    """Save `instance` as JSON. It reads back equal, with `Instance.names` as its labels."""
    write_document(instance_document(instance), path)


def write_certificate(certificate: Certificate, path: FilePath) -> None:
    """Save `certificate` as JSON."""
    write_whole(path, json_text(certificate_document(certificate)))


def write_document(document: dict[str, object], path: FilePath) -> None:
    """Save JSON, but not under an extension that promises something else."""
    check_document_path(path)
    write_whole(path, json_text(document))


def check_document_path(path: FilePath) -> None:
    """Raise `InputError` if `write_document` would refuse `path`."""
    if Path(path).suffix.lower() in (*RESULT_SUFFIXES[1:], ".gml"):
        raise InputError(f"{printable(str(path))}: this is written as JSON, so end it in .json")
    check_writable(path)
