import sys

import own_models
import pytest
from own_models import build_model

import sbd

pytestmark = pytest.mark.spark

TEXTS = [
    "Он жил на ул. Мира 😀 давно. Потом уехал; навсегда!",
    None,
    "",
    "Dr. Hale left. Nobody minded.",
] * 25


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    from pyspark.find_spark_home import _find_spark_home
    from pyspark.sql import SparkSession

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.setenv("SPARK_HOME", _find_spark_home())
        patch.setenv("SPARK_SCALA_VERSION", "2.13")
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.chdir(tmp_path_factory.mktemp("spark"))
        builder = SparkSession.builder.master("local-cluster[2,1,1024]")
        builder.config("spark.ui.enabled", False).config("spark.sql.execution.arrow.maxRecordsPerBatch", 7)
        builder.config("spark.scheduler.minRegisteredResourcesRatio", 1).config("spark.cores.max", 2)
        with builder.getOrCreate() as session:
            yield session


def collect(spark, column):
    frame = spark.createDataFrame(list(enumerate(TEXTS)), "id int, text string").repartition(8)
    rows = sorted(frame.withColumn("spans", column).collect())
    return [row.spans and [(span.start, span.end) for span in row.spans] for row in rows]


def test_spans_are_the_librarys_and_null_gives_null(spark):
    from sbd.spark import spans

    assert collect(spark, spans("text")) == [None if text is None else sbd.spans(text) for text in TEXTS]


def test_a_model_that_only_the_driver_had_reaches_the_executors(spark, tmp_path):
    from sbd.spark import spans

    path = build_model(tmp_path / "mine.sbd", ";")
    splitter, column = sbd.Splitter(model=path), spans("text", model=path)
    path.unlink()
    assert splitter.spans(TEXTS[0]) != sbd.spans(TEXTS[0])
    assert collect(spark, column) == [None if text is None else splitter.spans(text) for text in TEXTS]


def test_each_worker_of_two_executors_loads_the_model_once(spark, tmp_path):
    from sbd.spark import spans

    spark.sparkContext.addPyFile(own_models.__file__)
    model = own_models.WatchedModel(build_model(tmp_path / "mine.sbd", ";"), tmp_path / "loads")
    texts = spark.range(0, 400, numPartitions=20).selectExpr("'One; two' || id AS text")
    assert [len(row[0]) for row in texts.select(spans("text", model=model)).collect()] == [2] * 400
    executors, workers = zip(*map(str.split, model.log.read_text().splitlines()), strict=True)
    assert len(set(executors)) == 2
    assert len(set(workers)) == len(workers) < 20


def test_offsets_suit_substr_and_invalid_bytes_are_survived(spark):
    from sbd.spark import spans

    frame = spark.sql("SELECT 'Да 😀 так. Ну ' || CAST(X'FF' AS string) || ' и всё.' AS text")
    last = frame.withColumn("last", spans("text")[1]).selectExpr(
        "substr(text, last.start + 1, 2)", "last.end"
    )
    assert tuple(last.first()) == ("Ну", 21)


def test_no_invalid_byte_shifts_an_offset_against_substr(spark):
    from sbd.spark import spans

    damage = [bytes([byte]) for byte in range(0x80, 0x100)] + [b"\xe2\x82", b"\xf0\x9f\x98", b"\xed\xa0\x80"]
    rows = [(b"The caf" + bad + " is shut. Мы ушли. It was late.".encode(),) for bad in damage]
    frame = spark.createDataFrame(rows, "raw binary").selectExpr("CAST(raw AS string) AS text")
    sentences = frame.withColumn("spans", spans("text", lang="en")).selectExpr(
        "transform(slice(spans, 2, 9), s -> substr(text, s.start + 1, s.end - s.start))"
    )
    assert [row[0] for row in sentences.collect()] == [["Мы ушли.", "It was late."]] * len(rows)


def test_markup_and_other_options(spark):
    from sbd.spark import spans

    frame = spark.createDataFrame([("<h1>Title</h1><p>See the house. Now go.",)], "text string")
    column = spans("text", lang="en", markup="html", abbreviations=["house"])
    assert [tuple(span) for span in frame.select(column).first()[0]] == [(4, 9), (17, 39)]
