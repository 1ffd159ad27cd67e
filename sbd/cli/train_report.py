"""What `sbd train` prints: what was learned, how the examples fare, and what else changed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

import click

from sbd.boundaries.model import Model
from sbd.boundaries.unmarked import has_unmarked, with_unmarked
from sbd.cli.teaching import importance, show_table, table, visible
from sbd.corpora import scorer
from sbd.corpora.document import Document
from sbd.corpora.scorer import Decision, Tally
from sbd.learn.ordinals import Counted
from sbd.learn.review import changed_boundaries, review, too_little, unlearnable
from sbd.learn.teaching import Adapted, Material
from sbd.learn.train import Outcome
from sbd.learn.unsupervised import Finding, Next

_RULES_SHOWN = 8
_WORDS_SHOWN = 40
_MISTAKES_SHOWN = 10
_FEW_BOUNDARIES = 200
_SMALLEST_SHARE = 1e-4


def of_adaptation(
    base: Model, adapted: Adapted, material: Material, dev: Sequence[Document], diff: str
) -> None:
    """`diff` is the command that compares the two models."""
    model, documents = adapted.model, material.documents
    warnings = [each.why_withheld() for each in adapted.taught.withheld]
    changes = changed_boundaries(base, model, material.raw)
    if material.raw:
        _findings(adapted.findings, changes)
        _counted(adapted.counted)
    if learned := list(_learned(adapted, material)):
        click.echo("Learned\n" + "".join(f"  {visible(line)}\n" for line in learned))
    elif documents:
        click.echo("Learned nothing new.\n")
    if documents:
        old, new = (
            with_unmarked(each) if adapted.gaps and has_unmarked(each) else each for each in (base, model)
        )
        before, after = review(old, documents), review(new, documents)
        title = "Your examples, with --unmarked" if adapted.gaps else "Your examples"
        click.echo(f"{title}: {after.right:,} of {after.examples:,} are now right ({before.right:,} before).")
        _mistakes(after.mistakes)
        warnings += unlearnable(model, after.mistakes)

    if dev:
        click.echo(f"On the dev documents, which were not taught ({_extent(dev)}):")
        _scores({"before": scorer.tally(base, dev), "after": (tally := scorer.tally(model, dev))})
        if tally.hit + tally.missed < _FEW_BOUNDARIES:
            warnings.append(
                f"the dev data is too small to judge by: it has under {_FEW_BOUNDARIES} boundaries"
            )
    elif adapted.cross_validated:
        click.echo(f"On parts of your annotations that were held back in turn ({_extent(documents)}):")
        hit, extra, _ = adapted.cross_validated
        untaught = scorer.tally(base, documents)
        _scores({"before": untaught, "after": Tally(hit, extra, untaught.hit + untaught.missed - hit)})
        click.echo("These figures hold for text like the annotations. For other text, give --dev.\n")
        warnings += too_little(model, documents)

    click.echo("What else changed")
    for line in _side_effects(adapted, material, changes.total()):
        click.echo(f"  {line}")
    click.echo(f"  To see each change on your own text: {diff}")
    _warn(warnings)


def of_training(outcome: Outcome, documents: Sequence[Document], dev: Sequence[Document]) -> None:
    model, result = outcome.model, review(outcome.model, documents)
    click.echo(f"Your examples: {result.right:,} of {result.examples:,} are right.")
    _mistakes(result.mistakes)
    if dev:
        click.echo(
            f"On the dev documents, which chose the number of trees and the threshold ({_extent(dev)}):"
        )
    else:
        click.echo(f"On parts of your annotations that were held back in turn ({_extent(documents)}),")
        click.echo("at the candidates of each and of its copies with other layouts and marks:")
    _scores(outcome.tallies)
    click.echo("These figures hold for text like the annotations. Expect less on text from elsewhere.\n")
    reached = outcome.reachable / outcome.boundaries if outcome.boundaries else 1
    click.echo(f"Threshold: {model.threshold}")
    click.echo(
        f"Candidate recall: {reached:.4f} ({outcome.reachable:,} of {outcome.boundaries:,} boundaries)\n"
    )
    show_table(importance(model, _RULES_SHOWN))
    advice = ", so the figures flatter the model; without --from-scratch it will do better on other text"
    scarce = [warning + advice for warning in too_little(model, documents)]
    _warn([*(scarce or outcome.warnings), *unlearnable(model, result.mistakes)])


def _findings(findings: Sequence[Finding], changes: Counter[str]) -> None:
    if not findings:
        click.echo("The raw text shows no abbreviation that the model lacks.\n")
        return
    click.echo(
        f"Abbreviations found in the raw text: {len(findings):,}. Strike out wrong ones with --exclude."
    )
    rows = table("word", "with dot", "without", "then lower", "number", "name", "opener", "cuts removed")
    rows.add_column("example")
    for each in sorted(findings, key=lambda finding: -changes[finding.spelling]):
        counts = (
            each.following.total(),
            each.undotted,
            *(each.following[kind] for kind in Next),
            changes[each.spelling],
        )
        rows.add_row(f"{each.spelling}.", *(f"{count:,}" for count in counts), visible(each.example))
    show_table(rows)
    click.echo()


def _counted(counted: Sequence[Counted]) -> None:
    if counted:
        click.echo("Words before which a number's dot ends no sentence, as it marks an ordinal:")
        rows = table("word", "after a number and a dot", "elsewhere")
        for each in counted:
            rows.add_row(each.spelling, f"{each.after_ordinal:,}", f"{each.elsewhere:,}")
        show_table(rows)
        click.echo()


def _learned(adapted: Adapted, material: Material) -> Iterator[str]:
    taught, statements = adapted.taught, adapted.taught.rules.statements
    lists = {
        "listed abbreviations": [word.removesuffix(".") for word in material.listed],
        "abbreviations": taught.words.abbreviations,
        "may end a sentence": taught.words.last_words,
        "no abbreviations": [word.removesuffix(".") for word in material.excluded],
    }
    for title, words in lists.items():
        if words:
            more = f" and {len(words) - _WORDS_SHOWN:,} more" if len(words) > _WORDS_SHOWN else ""
            yield f"{title}: {' '.join(f'{word}.' for word in words[:_WORDS_SHOWN])}{more}"
    for ending, ends in taught.endings:
        yield f"{'a' if ends else 'no'} boundary after {ending}"
    for convention in taught.conventions:
        yield f"convention, from {convention.corrections:,} examples: {convention.formula}"
        rules = (statements[condition.rule] for condition in convention.conditions)
        yield from (f"  {rule.name}: {rule.description}" for rule in rules if rule.description)
    if (gaps := adapted.gaps) and (fixed := gaps.wrong_before - gaps.wrong_after):
        yield f"gaps between words, which count only with --unmarked: {fixed:,} put right"
    if taught.exceptions:
        yield f"exceptions, which hold only for cases much like your examples: {len(taught.exceptions)}"


def _side_effects(adapted: Adapted, material: Material, changed: int) -> Iterator[str]:
    taught = adapted.taught
    if material.raw:
        yield f"Boundaries that changed in the raw text: {changed:,}."
    words = (taught.words.abbreviations, taught.words.last_words, taught.endings)
    if any((*words, adapted.findings, adapted.counted, material.listed)):
        yield "The words hold in any text."
    if taught.conventions and taught.overturned is None:
        yield "The conventions hold in any text."
    elif taught.overturned:
        share = (
            f"{taught.overturned:.2%}"
            if taught.overturned >= _SMALLEST_SHARE
            else f"under {_SMALLEST_SHARE:.2%}"
        )
        yield f"Apart from words, {share} of decisions on the base's training data change."
    elif taught.overturned is not None and material.sources:
        yield "Apart from words, no decision on the base's training data changes."


def _mistakes(mistakes: Sequence[Decision]) -> None:
    if mistakes:
        shown = f", of which the first {_MISTAKES_SHOWN}" if len(mistakes) > _MISTAKES_SHOWN else ""
        click.echo(f"Still wrong: {len(mistakes):,}{shown}")
    for each in mistakes[:_MISTAKES_SHOWN]:
        click.echo(f"  {'missed' if each.label else 'extra':6}  {visible(str(each))}")
    click.echo()


def _extent(documents: Sequence[Document]) -> str:
    boundaries = sum(sum(scorer.answers(document).values()) for document in documents)
    return f"{boundaries:,} boundaries in {len(documents):,} document{'s' * (len(documents) != 1)}"


def _scores(tallies: Mapping[str, Tally]) -> None:
    scores = table("", "extra", "missed", "precision", "recall", "F1")
    for name, tally in tallies.items():
        shares = (f"{share:.4f}" for share in (tally.precision, tally.recall, tally.f1))
        scores.add_row(name, str(tally.extra), str(tally.missed), *shares)
    show_table(scores)
    click.echo()


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {visible(warning)}", err=True)
