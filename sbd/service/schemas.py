"""The shapes of requests and replies. Requests are checked against them; replies are only described."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from sbd import languages

_EXAMPLE = "Dr. Hale came. We left."
MAX_DOCUMENTS = 10_000
MAX_CHUNK_SIZE = 100_000
MAX_ABBREVIATIONS = 1000
Unit = Literal["codepoint", "utf16", "utf8"]
Markup = Literal["html", "markdown", "none"]
Length = Literal["characters", "tokens"]
_Abbreviation = Annotated[str, Field(min_length=1, max_length=64)]


class Options(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")

    lang: str = Field(
        default=languages.AUTO,
        description="A language code such as `de` or `pt-BR`, `auto` to identify the language of each "
        "paragraph, or a list such as `de,fr,en` to identify it among those.",
        examples=[languages.AUTO, "en", "de,fr,en"],
    )
    model: str | None = Field(
        default=None, description="The name of a loaded model, as `/health` lists them."
    )
    tokens: Literal["treebank", "search", "none"] = "treebank"
    offsets: Unit = Field(
        default="codepoint", description="`utf16` suits Lucene and JavaScript; `utf8`, Tantivy and Go."
    )
    include_text: bool = Field(default=True, description="False leaves out every `text` field.")
    max_length: int | None = Field(
        default=None, ge=1, le=2**31 - 1, description="Cut sentences of more code points."
    )
    markup: Markup | None = Field(
        default=None, description="Split only the visible text. Offsets still refer to the source."
    )
    unmarked: bool = Field(default=False, description="Also look for boundaries that have no mark.")
    abbreviations: (
        Annotated[list[_Abbreviation], Field(max_length=MAX_ABBREVIATIONS, fail_fast=True)] | None
    ) = Field(default=None, description="Words after whose dot a sentence goes on, with or without the dot.")

    @property
    def markup_name(self) -> str | None:
        return None if self.markup == "none" else self.markup


class ChunkOptions(Options):
    size: int = Field(default=800, ge=1, le=MAX_CHUNK_SIZE, description="The greatest length of a chunk.")
    overlap: int = Field(
        default=0,
        ge=0,
        lt=MAX_CHUNK_SIZE,
        description="The greatest length of the sentences that the next chunk repeats.",
    )
    length: Length | None = Field(
        default=None,
        description="What `size` and `overlap` count: by default tokens if the service has a tokenizer.",
    )


class SplitRequest(Options):
    model_config = ConfigDict(json_schema_extra={"examples": [{"text": _EXAMPLE}]})

    text: str


class ChunkRequest(ChunkOptions):
    model_config = ConfigDict(json_schema_extra={"examples": [{"text": _EXAMPLE, "size": 20}]})

    text: str


class LiveMessage(BaseModel):
    """What a client sends to the WebSocket."""

    model_config = Options.model_config

    text: str = ""
    flush: bool = False


class Document(BaseModel):
    """`lang`, `model` and `markup` take the place of those of the batch."""

    model_config = Options.model_config

    id: str | int
    text: str
    lang: str | None = None
    model: str | None = None
    markup: Markup | None = None


class BatchRequest(Options):
    model_config = ConfigDict(json_schema_extra={"examples": [{"documents": [{"id": 1, "text": _EXAMPLE}]}]})

    documents: list[
        Annotated[Any, Field(json_schema_extra={"anyOf": [Document.model_json_schema(), {}]})]
    ] = Field(max_length=MAX_DOCUMENTS, description="A malformed document gets an error of its own.")


class Token(BaseModel):
    """`lemma`, `tag` and `stop` are present where the language has them."""

    start: int
    end: int
    text: str | None = None
    kind: str
    norm: str
    lemma: str | None = None
    tag: str | None = None
    stop: bool | None = None


class Sentence(BaseModel):
    start: int
    end: int
    text: str | None = None
    score: float
    lang: str | None = Field(default=None, description="Present where it differs from the reply's.")
    kind: Literal["text", "heading", "item", "cell", "code"] | None = Field(
        default=None, description="Present with `markup`."
    )
    plain: str | None = Field(default=None, description="What a reader sees. Present with `markup`.")
    tokens: list[Token]


class Chunk(BaseModel):
    start: int
    end: int
    text: str | None = None
    plain: str | None = Field(default=None, description="What a reader sees. Present with `markup`.")
    headings: list[str] | None = Field(
        default=None, description="Those above it, outermost first. Present with `markup`."
    )
    sentences: list[Sentence]


class _Reply(BaseModel):
    lang: str = Field(description="The text's main language, or `und` for one that has no model of its own.")
    model: str = Field(description="What produced the spans. Reindex when it changes.")
    offsets: Unit
    warning: str | None = Field(default=None, description="Present if the language lacks `unmarked`.")


class SplitReply(_Reply):
    sentences: list[Sentence]


class ChunkReply(_Reply):
    length: Length
    chunks: list[Chunk]


class DocumentReply(SplitReply):
    id: str | int


class DocumentError(BaseModel):
    id: str | int | None
    error: str


class BatchReply(BaseModel):
    results: list[DocumentReply | DocumentError]


class ModelStatus(BaseModel):
    name: str
    lang: str
    default: bool = Field(description="Whether it serves its language when a request names no model.")
    stale: bool = Field(description="True while its file cannot be loaded and the model before it serves.")


class Health(BaseModel):
    status: Literal["ok"]
    version: str
    engine: str
    models: list[ModelStatus]


class Failure(BaseModel):
    detail: str
