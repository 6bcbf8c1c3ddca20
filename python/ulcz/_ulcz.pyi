from collections.abc import Hashable, Iterable, Mapping, Sequence
from types import GenericAlias
from typing import IO, Any, Generic, Literal, SupportsFloat, TypedDict, TypeVar, final, overload

from _typeshed import ReadableBuffer, StrPath
from typing_extensions import Self, TypeAlias, Unpack

__all__ = ["VERSION", "Code", "Decoder", "Encoder", "Error", "Receiver", "Sender", "compress", "decompress", "stats"]

_Symbol = TypeVar("_Symbol", bound=Hashable)
_Other = TypeVar("_Other", bound=Hashable)
_Builder: TypeAlias = Literal["optimal", "golin-li", "mehlhorn", "alphabetic"]

class _SharedOptions(TypedDict, total=False):
    alphabet: StrPath | None
    codebook: StrPath | ReadableBuffer | None
    sample: ReadableBuffer | None

class _StreamOptions(_SharedOptions, total=False):
    repair: float | None
    loss: float | None
    strand: int | None
    gc: tuple[float, float] | None
    avoid: Sequence[str] | None
    primers: Sequence[str] | None
    threads: int | None

class _CompressOptions(_StreamOptions, total=False):
    method: Literal["prefix", "raw", "ans", "lzma", "ppmd", "mix", "best"] | None
    format: Literal["ulc", "letters", "fasta"] | None
    builder: _Builder | None
    effort: int | None
    symbols: Literal["bytes", "utf8"] | None
    tables: Literal["one", "fitted"] | None

class _DecompressOptions(_StreamOptions, total=False):
    max_output: int | None

class _FileOptions(_CompressOptions, _DecompressOptions): ...

class _MessageOptions(_SharedOptions, total=False):
    bare: bool | None
    check: Literal[0, 8, 16, 32] | None
    repair: int | None

class _CodeOptions(TypedDict, total=False):
    alphabet: StrPath | None
    max_cost: SupportsFloat | None
    builder: _Builder | None
    effort: int | None

VERSION: str

class Error(ValueError): ...

def compress(data: ReadableBuffer, **options: Unpack[_CompressOptions]) -> bytes: ...
def decompress(data: ReadableBuffer | str, **options: Unpack[_DecompressOptions]) -> bytes: ...
def stats(
    data: ReadableBuffer | str,
    *,
    table: bool = False,
    compare: bool = False,
    received: bool = False,
    **options: Unpack[_FileOptions],
) -> dict[str, Any]: ...
@final
class Code(Generic[_Symbol]):
    @overload
    def __new__(
        cls,
        weights: Mapping[_Symbol, SupportsFloat] | Iterable[tuple[_Symbol, SupportsFloat]],
        **options: Unpack[_CodeOptions],
    ) -> Self: ...
    @overload
    def __new__(cls, weights: Iterable[SupportsFloat], **options: Unpack[_CodeOptions]) -> Code[int]: ...
    @classmethod
    def from_data(cls, data: Iterable[_Other], **options: Unpack[_CodeOptions]) -> Code[_Other]: ...
    def encode(self, symbols: Iterable[_Symbol]) -> str: ...
    def decode(self, letters: str | ReadableBuffer) -> list[_Symbol]: ...
    @property
    def words(self) -> dict[_Symbol, str]: ...
    @property
    def alphabet(self) -> str: ...
    @property
    def cost(self) -> float: ...
    @property
    def lower_bound(self) -> float: ...
    @property
    def optimal(self) -> bool: ...
    @property
    def entropy_bound(self) -> float: ...
    @property
    def max_cost(self) -> float | None: ...
    @property
    def uncapped_cost(self) -> float: ...
    def to_json(self) -> str: ...
    def to_svg(self) -> str: ...
    def _repr_svg_(self) -> str | None: ...
    def __len__(self) -> int: ...
    def __class_getitem__(cls, key: object) -> GenericAlias: ...

@final
class Sender:
    def __new__(cls, **options: Unpack[_MessageOptions]) -> Self: ...
    def send(self, message: str | ReadableBuffer) -> str: ...

@final
class Receiver:
    def __new__(cls, **options: Unpack[_MessageOptions]) -> Self: ...
    def receive(self, letters: str | ReadableBuffer) -> bytes: ...
    def find(self, transcript: str | ReadableBuffer) -> list[bytes]: ...

@final
class Encoder:
    def __new__(cls, **options: Unpack[_CompressOptions]) -> Self: ...
    def write(self, data: ReadableBuffer) -> bytes: ...
    def finish(self) -> bytes: ...

@final
class Decoder:
    def __new__(cls, **options: Unpack[_DecompressOptions]) -> Self: ...
    def start(self, file: IO[bytes]) -> None: ...
    def read(self, size: int) -> bytes: ...
