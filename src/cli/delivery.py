"""Where `solve` and `exact` send a result: to files, and as a summary or JSON to the terminal."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..api.study import Study
from ..documents.output import check_result_path, check_writable
from ..documents.result import result_document
from ..documents.write import write_certificate
from ..exporters.result import save_result
from ..model.result import Result
from .outputs import require_own_files, takes_standard_output
from .summary import print_result, study_document
from .terminal import print_json


@dataclass(frozen=True)
class Delivery:
    output: str | None
    certificate: str | None
    prints_json: bool
    prints_summary: bool
    """False if a document takes standard output."""

    @staticmethod
    def of(output: str | None, certificate: str | None, as_json: bool) -> "Delivery":
        """Refuses a destination that cannot be written, before any work is done."""
        require_own_files("output", "certificate")
        streamed = takes_standard_output(output)
        is_taken = takes_standard_output("-" if as_json or streamed else None, certificate)
        if output is not None:
            check_result_path(output)
        if certificate is not None:
            check_writable(certificate)
        return Delivery(output, certificate, as_json and not streamed, not is_taken)

    def save(self, result: Result, study: Study) -> None:
        if self.output is not None:
            save_result(result, self.output, study_document(study))
        if self.certificate is not None and result.certificate is not None:
            write_certificate(result.certificate, self.certificate)

    def show(
        self,
        result: Result,
        study: Study,
        remarks: Iterable[tuple[str, str]] = (),
        further_keys: Mapping[str, object] | None = None,
    ) -> None:
        """`remarks` are further lines for the summary, and `further_keys` are for JSON."""
        if self.prints_json:
            print_json({**result_document(result), **study_document(study), **(further_keys or {})})
        elif self.prints_summary:
            print_result(result, study, remarks)
