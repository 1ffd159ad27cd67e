"""The shapes of requests and replies. Requests are checked against them; replies are only described."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from sbd import languages

MAX_DOCUMENTS = 10_000
Unit = Literal["codepoint", "utf16", "utf8"]


class Options(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")

    lang: str = Field(
        default=languages.AUTO,
        description="A language code, or `auto` to choose by script.",
        examples=[languages.AUTO, *languages.codes()],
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


class SplitRequest(Options):
    model_config = ConfigDict(json_schema_extra={"examples": [{"text": "Раз. Два!"}]})

    text: str


class Document(BaseModel):
    """`lang` and `model` take the place of those of the batch."""

    model_config = Options.model_config

    id: str | int
    text: str
    lang: str | None = None
    model: str | None = None


class BatchRequest(Options):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"documents": [{"id": 1, "text": "Раз. Два!"}]}]}
    )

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
    tokens: list[Token]


class SplitReply(BaseModel):
    lang: str
    model: str = Field(description="What produced the spans. Reindex when it changes.")
    offsets: Unit
    sentences: list[Sentence]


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
