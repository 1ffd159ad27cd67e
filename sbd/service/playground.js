// A user's text enters the page only as text nodes, never as markup.

const TYPING_PAUSE_MS = 150;
const SAMPLES = {
  none: `A new metro line

Dr. Hale didn't expect it before 5 p.m. on Friday. The U.S. team dug 16.5 km of tunnel (see Fig. 2). "Will it open by winter?" people asked. It did! Maps, timetables, etc. are at example.org/metro, and Mr. J. R. Ortiz answers questions there.

В 2024 г. на ул. Лесной открыли станцию. Проект вёл проф. А. Н. Ветров.`,
  html: `<h1>A new metro line</h1>
<p>Dr. Hale didn't expect it <b>before 5 p.m.</b> on Friday. See <a href="/map.html">the map</a>.</p>
<script>track("No. Not this.")</script>
<ul><li>Maps &amp; timetables<li>Tickets at 9 a.m. daily</ul>
<h2>Fares</h2>
<p>A ride costs $2.50. Children under 7 ride free.</p>`,
  markdown: `# A new metro line

Dr. Hale didn't expect it **before 5 p.m.** on Friday. See [the map](map.html).

1. Run \`metro --line 4. --fast\`
2. Buy a ticket

## Fares

A ride costs $2.50. Children under 7 ride free.`,
};
const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
const byId = (id) => document.getElementById(id);
const explanations = new WeakMap();
let latest = 0;
let timer;

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

async function post(path, body) {
  const headers = { "Content-Type": "application/json" };
  if (byId("key").value) headers.Authorization = `Bearer ${byId("key").value}`;
  const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(body) });
  if (response.status === 401) byId("key-field").hidden = false;
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.detail);
  return reply;
}

function chosen() {
  return {
    text: byId("text").value,
    lang: byId("lang").value,
    model: byId("model").value || null,
    markup: byId("markup").value,
    tokens: byId("tokens").value,
    unmarked: byId("unmarked").checked,
  };
}

async function update() {
  const turn = ++latest;
  const request = chosen();
  try {
    const marks = await post("playground/explain", request);
    const reply = await post("split", request);
    if (turn !== latest) return;
    byId("result").classList.toggle("source", request.markup !== "none");
    showSentences(draw(request.text, reply.sentences, marks), summarise(reply), reply.warning ?? "");
  } catch (error) {
    if (turn !== latest) return;
    showSentences("", "", error.message);
    return showChunks([], "", "");
  }
  try {
    const sizes = { size: Number(byId("size").value), overlap: Number(byId("overlap").value) };
    const { chunks, length } = await post("chunk", { ...request, ...sizes, tokens: "none" });
    const summary = `${count(chunks.length, "chunk")} of up to ${sizes.size} ${length}`;
    if (turn === latest) showChunks(chunks.map(drawChunk), summary, "");
  } catch (error) {
    if (turn === latest) showChunks([], "", error.message);
  }
}

function showSentences(result, summary, error) {
  byId("result").replaceChildren(result);
  byId("summary").textContent = summary;
  Object.assign(byId("error"), { textContent: error, hidden: !error });
  byId("tip").hidden = true;
}

function showChunks(cards, summary, error) {
  byId("chunks").replaceChildren(...cards);
  byId("chunk-summary").textContent = summary;
  Object.assign(byId("chunk-error"), { textContent: error, hidden: !error });
}

function summarise({ sentences, model }) {
  const tokens = sentences.reduce((sum, sentence) => sum + sentence.tokens.length, 0);
  return `${count(sentences.length, "sentence")} · ${count(tokens, "token")} · ${model}`;
}

function drawChunk({ start, end, text, plain, headings = [] }) {
  const caption = [`${start}–${end}`, headings.join(" › ")].filter(Boolean).join(" · ");
  return element("li", "chunk", element("small", "", caption), element("span", "", plain ?? text));
}

function draw(text, sentences, marks) {
  const characters = Array.from(text); // offsets count code points
  const markAt = new Array(characters.length);
  for (const mark of marks) markAt.fill(mark, mark.start, mark.end);

  // A mark such as `?!»` may cross tokens, so each stretch of text wraps its own share of it.
  function appendText(parent, start, end) {
    for (let stop = start; start < end; start = stop) {
      while (stop < end && markAt[stop] === markAt[start]) stop++;
      const piece = characters.slice(start, stop).join("");
      parent.append(markAt[start] ? drawMark(markAt[start], piece) : piece);
    }
    return parent;
  }

  function appendSpans(parent, start, end, spans, drawSpan) {
    for (const span of spans) {
      appendText(parent, start, span.start).append(drawSpan(span));
      start = span.end;
    }
    return appendText(parent, start, end);
  }

  function drawToken({ start, end, kind, norm, lemma, tag }) {
    const node = appendText(element("span", "token"), start, end);
    node.title = [kind, norm, lemma, tag].filter(Boolean).join(" · ");
    return node;
  }

  function drawSentence({ start, end, tokens, lang, kind }) {
    const node = appendSpans(element("span", "sentence"), start, end, tokens, drawToken);
    const label = [lang, kind !== "text" && kind].filter(Boolean).join(" ");
    if (label) node.dataset.label = label;
    return node;
  }

  return appendSpans(document.createDocumentFragment(), 0, characters.length, sentences, drawSentence);
}

function drawMark(mark, piece) {
  const node = Object.assign(element("span", "mark", piece), { tabIndex: 0, title: "" });
  node.classList.toggle("boundary", mark.boundary);
  if (!piece.trim()) node.classList.add(piece.includes("\n") ? "break" : "gap");
  node.setAttribute("aria-describedby", "tip");
  explanations.set(node, mark);
  return node;
}

function describe({ boundary, score, override, rules }) {
  const verdict = element("strong", "", boundary ? "Ends a sentence" : "Does not end a sentence");
  const parts = [element("div", "", verdict, ` · score ${score.toFixed(3)}`)];
  if (override) parts.push(element("div", "", `Decided by the override ${override}`));
  const head = element("tr", "", ...["rule", "value", "weight"].map((title) => element("th", "", title)));
  const rows = rules.map(({ rule, description, value, weight }) => {
    const signed = element("td", weight > 0 ? "for" : "against", (weight > 0 ? "+" : "") + weight.toFixed(2));
    const name = element("td", value ? "" : "absent", description, " ", element("code", "", rule));
    return element("tr", "", name, element("td", "", value ? String(value) : "no"), signed);
  });
  return rows.length ? [...parts, element("table", "", head, ...rows)] : parts;
}

function showTip({ target }) {
  const tip = byId("tip");
  tip.hidden = !explanations.has(target);
  if (tip.hidden) return;
  tip.replaceChildren(...describe(explanations.get(target)));
  const box = target.getClientRects()[0];
  const fitsBelow = box.bottom + tip.offsetHeight + 16 < innerHeight;
  tip.style.left = `${Math.max(8, Math.min(box.left, innerWidth - tip.offsetWidth - 24))}px`;
  tip.style.top = `${fitsBelow ? box.bottom + 8 : box.top - tip.offsetHeight - 8}px`;
}

function languageName(code) {
  try {
    return code === "und" ? "Other" : new Intl.DisplayNames("en", { type: "language" }).of(code);
  } catch {
    return code; // an operator's model may have a code that the browser does not accept
  }
}

document.addEventListener("mouseover", showTip);
document.addEventListener("focusin", showTip);
document.addEventListener("input", ({ target }) => {
  // A text that the user has not touched follows the choice of markup.
  if (target.id === "markup" && Object.values(SAMPLES).includes(byId("text").value)) {
    byId("text").value = SAMPLES[target.value];
  }
  clearTimeout(timer);
  timer = setTimeout(update, TYPING_PAUSE_MS);
});

byId("text").value ||= SAMPLES[byId("markup").value];
update();
const { models } = await (await fetch("health")).json();
const languages = models.filter((model) => model.default).map(({ lang }) => new Option(languageName(lang), lang));
byId("lang").append(...languages.sort((a, b) => a.text.localeCompare(b.text)));
const others = models.filter((model) => !model.default || model.name !== model.lang);
byId("model").append(...others.map(({ name }) => new Option(name)));
