"""Saving instances, results and certificates."""

from ..model.certificate import Certificate
from ..model.instance import Instance
from ..model.result import Result
from .certificate import certificate_document
from .documents import instance_document, result_document
from .json_text import json_text
from .output import write_whole
from .source import FilePath


def write_instance(instance: Instance, path: FilePath) -> None:
    """Save `instance` as JSON."""
    write_whole(path, json_text(instance_document(instance)))


def write_result(result: Result, path: FilePath) -> None:
    """Save `result` as JSON."""
    write_whole(path, json_text(result_document(result)))


def write_certificate(certificate: Certificate, path: FilePath) -> None:
    """Save `certificate` as JSON."""
    write_whole(path, json_text(certificate_document(certificate)))
