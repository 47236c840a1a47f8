// The admin page. Whatever the server says goes into textContent, and never into markup.
"use strict";

const refreshMilliseconds = 1000;
const patienceMilliseconds = 10000;
const historyLength = 60;
const longCallSeconds = 1;

const byId = (id) => document.getElementById(id);
const cards = new Map();  // By the client session's id.
const loads = [];
let token = sessionStorage.getItem("token") ?? "";
let complaint = "";  // About the last attempt to sign in.
let latest = null;
let asked = 0;  // How many times the status has been asked for, and which answer is shown.
let shown = 0;
let victim = null;  // The card that the dialog is about.
const unanswered = new Set();  // Cards whose clients the server was asked to end, with no answer.

const count = new Intl.NumberFormat("en", {notation: "compact", maximumFractionDigits: 1}).format;

const percent = (ratio) => `${Math.round(ratio * 100)}%`;
const compareNames = new Intl.Collator("en", {numeric: true}).compare;

// By the values of #order. Each compares two cards.
const mostFirst = (measure) => (first, second) => (measure(second) ?? 0) - (measure(first) ?? 0);
const orders = {
  oldest: (first, second) => first.id - second.id,
  newest: (first, second) => second.id - first.id,
  program: (first, second) => compareNames(first.session.program, second.session.program),
  tenant: (first, second) => compareNames(first.session.tenant, second.session.tenant),
  busy: mostFirst((card) => Math.round((card.rates.busy_seconds ?? 0) * 100)),
  frames: mostFirst((card) => card.rates.frames),
  calls: mostFirst((card) => card.rates.calls),
  memory: mostFirst((card) => card.session.memory_bytes),
  errors: mostFirst((card) => card.session.errors),
};

function bytes(amount) {
  const units = ["B", "KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(Math.floor(Math.log2(Math.max(amount, 1)) / 10), units.length - 1);
  return `${(amount / 1024 ** power).toFixed(power ? 1 : 0)} ${units[power]}`;
}

function duration(seconds) {
  const [size, unit] = [[86400, "days"], [3600, "h"], [60, "min"]].find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  return `${Math.round(seconds / size)} ${unit}`;
}

// Leaves text that has not changed alone, so that it can be selected.
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function showState(state) {
  setText(byId("state"), state);
  byId("state").dataset.state = state;
  document.title = state === "Ready" ? "telegl-server" : `${state} · telegl-server`;
}

// What came of the last attempt to end a client.
function showOutcome(text) {
  setText(byId("outcome"), text);
}

function setToken(value, cause = "") {
  token = value;
  complaint = cause;
  sessionStorage.setItem("token", value);
}

// An error has a `status` only if telegl-server itself has refused. Otherwise it may have done as it was asked.
async function request(path, method = "GET") {
  const used = token;
  const headers = used ? {Authorization: `Bearer ${used}`} : {};
  const response = await fetch(`api/${path}`, {method, headers, signal: AbortSignal.timeout(patienceMilliseconds)});
  if (response.ok) return response;
  if (response.status >= 500) throw new Error(response.statusText);
  const {error} = await response.json();
  if (response.status === 401 && used === token) setToken("", `Not signed in: ${error}.`);
  throw Object.assign(new Error(error), {status: response.status});
}

class Card {
  constructor(id, instance) {
    this.id = id;
    this.instance = instance;  // Ids start again at 1 in each run of the server.
    this.element = byId("client").content.firstElementChild.cloneNode(true);
    this.image = this.element.querySelector("img");
    this.button = this.element.querySelector("button");
    this.button.onclick = () => confirmEnding(this);
    this.rates = {};
  }

  get name() {
    return `${this.session.program || "(no name)"} (#${this.id})`;
  }

  request(part, method) {
    return request(`sessions/${this.id}${part}?instance=${this.instance}`, method);
  }

  field(name) {
    return this.element.querySelector(`[data-field=${name}]`);
  }

  show(session, admin) {
    const elapsed = session.seconds - this.baseline?.seconds;
    if (elapsed > 0.5) {
      for (const name of ["frames", "calls", "busy_seconds"])
        this.rates[name] = (session[name] - this.baseline[name]) / elapsed;
    }
    if (!(elapsed <= 0.5)) this.baseline = session;
    this.session = session;
    const rate = (name, format) => (name in this.rates ? format(this.rates[name]) : "–");
    const inLongCall = session.call_seconds >= longCallSeconds;
    const texts = {
      frames: rate("frames", count),
      calls: rate("calls", count),
      busy: rate("busy_seconds", percent),
      state: session.cut_off ? "Cut off" : inLongCall ? `In one call for ${duration(session.call_seconds)}` : "",
      contexts: count(session.contexts),
      program: session.program || "(no name)",
      tenant: session.tenant,
      origin: `#${session.id} · ${session.peer} · ${duration(session.seconds)}`,
      errors: count(session.errors),
      memory: bytes(session.memory_bytes),
      received: bytes(session.bytes_received),
      sent: bytes(session.bytes_sent),
    };
    for (const name in texts) setText(this.field(name), texts[name]);
    this.field("program").title = session.program;
    this.field("errors").classList.toggle("has-errors", session.errors > 0);
    this.button.hidden = !admin;
    const wanted = byId("filter").value.trim().toLowerCase();
    this.element.hidden = !`${session.program}\n${session.tenant}`.toLowerCase().includes(wanted);
    if (!admin) this.setPicture(null, "Pictures need an admin token");
  }

  setPicture(blob, caption) {
    URL.revokeObjectURL(this.image.src);
    if (blob) this.image.src = URL.createObjectURL(blob);
    this.image.hidden = !blob;
    setText(this.field("caption"), blob ? "" : caption);
  }

  // A picture costs its client time, so only those in sight are fetched.
  async fetchPicture() {
    const {top, bottom} = this.element.getBoundingClientRect();
    if (this.fetching || this.element.hidden || bottom < 0 || top > innerHeight) return;
    this.fetching = true;
    try {
      const response = await this.request("/picture");
      const blob = response.status === 200 ? await response.blob() : null;
      if (token && this.element.isConnected) this.setPicture(blob, "No picture");
    } catch {
      if (this.image.hidden && token) this.setPicture(null, "Busy");
    }
    this.fetching = false;
  }

  // `fate` says what has become of the client, for an operator who is about to end it or has tried to.
  remove(fate) {
    if (unanswered.delete(this) || this === victim) showOutcome(fate && `${this.name} ${fate}.`);
    if (this === victim) byId("confirmation").close("");
    this.setPicture(null, "");
    this.element.remove();
    cards.delete(this.id);
  }
}

function confirmEnding(card) {
  const dialog = byId("confirmation");
  victim = card;
  showOutcome("");
  setText(byId("victim"), card.name);
  dialog.returnValue = "";
  dialog.onclose = () => {
    victim = null;
    if (dialog.returnValue === "end") end(card);
  };
  dialog.showModal();
}

async function end(card) {
  showOutcome(`Ending ${card.name}…`);
  try {
    await card.request("", "DELETE");
    showOutcome(`${card.name} has ended.`);
  } catch (error) {
    if (error.status === 404) showOutcome(`${card.name} had already left.`);
    else if (error.status) showOutcome(`Not ended: ${error.message}.`);
    else if (!card.element.isConnected && latest.sessions) showOutcome(`${card.name} has ended.`);
    else {
      unanswered.add(card);
      showOutcome(`No answer came, so ${card.name} may or may not have ended.`);
    }
  }
  refresh();
}

function showReadiness(status) {
  showState(status.draining ? "Draining" : status.ready ? "Ready" : "Not ready");
  let text = "";
  if (status.draining) text = "The server is draining: it takes no new clients, and will soon stop.";
  else if (!status.ready) text = `New clients are turned away: ${status.why_not_ready}.`;
  setText(byId("readiness"), text);
}

function showFigures(status) {
  setText(byId("about"), `${status.version} · ${status.vector_target} · up for ${duration(status.uptime_seconds)}`);
  setText(byId("load"), percent(status.load));
  setText(byId("threads"), `of ${status.threads} ${status.threads === 1 ? "thread" : "threads"}`);
  setText(byId("memory"), bytes(status.memory_bytes));
  setText(byId("memory-limit"), `of ${bytes(status.memory_limit_bytes)}`);
  setText(byId("count"), `${status.session_count}`);
  setText(byId("count-limit"), `of ${status.session_limit}`);
  byId("memory-bar").value = status.memory_bytes / status.memory_limit_bytes;
  byId("count-bar").value = status.session_count / status.session_limit;

  if (loads.push(status.load) > historyLength) loads.shift();
  const left = historyLength - loads.length;
  const outline = loads.map((load, index) => `${left + index},${100 - load * 100}`);
  byId("load-history").setAttribute("points", `${left},100 ${outline.join(" ")} ${historyLength - 1},100`);
}

function lockedNote(status) {
  return status.has_admin_tokens ? "Sign in to see them." : "Start the server with --admin-token-file to see them.";
}

function shellWord(text) {
  return /^[\w.:/-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

// A server that listens on every interface is reached by the name that this page was reached by.
function connectCommand(listener) {
  const address = listener.address.replace(/^(0\.0\.0\.0|\[::\])(?=:\d+$)/, () => location.hostname);
  const isLocal = /^(unix|localhost|127\.[\d.]+|\[::1\]):/i.test(address);
  return [
    listener.tls && "TELEGL_CA_FILE=CA.pem",
    listener.needs_certificate && "TELEGL_CERT_FILE=CLIENT.pem TELEGL_KEY_FILE=CLIENT.key",
    listener.needs_token && "TELEGL_TOKEN=SECRET",
    listener.needs_token && !listener.tls && !isLocal && "TELEGL_INSECURE=1",
    `telegl run --server ${shellWord(address)} -- PROGRAM`,
  ].filter(Boolean).join(" ");
}

// Moves only the cards that are out of place, since one that moves loses the focus and its selected text.
function sortCards() {
  const order = orders[byId("order").value];
  const list = byId("clients");
  let place = list.firstElementChild;
  for (const {element} of [...cards.values()].sort((first, second) => order(first, second) || first.id - second.id)) {
    if (element === place) place = place.nextElementSibling;
    else list.insertBefore(element, place);
  }
}

function showClients(status) {
  const sessions = status.sessions ?? [];
  const ids = new Set(sessions.map((session) => session.id));
  for (const card of cards.values()) if (!ids.has(card.id)) card.remove(status.sessions ? "has ended" : "");
  for (const session of sessions) {
    if (!cards.has(session.id)) cards.set(session.id, new Card(session.id, status.instance));
    cards.get(session.id).show(session, status.admin);
  }
  sortCards();
  const invites = status.sessions?.length === 0 && !status.draining;
  setText(byId("commands"), invites ? status.listeners.map(connectCommand).join("\n") : "");
  let note = "";
  if (!status.sessions) note = lockedNote(status);
  else if (invites) note = "No client is connected. To run a program on this server:";
  else if (sessions.length === 0) note = "No client is connected.";
  else if ([...cards.values()].every((card) => card.element.hidden)) note = "No client matches.";
  else if (sessions.length < status.session_count) note = `These are the oldest ${sessions.length}.`;
  setText(byId("clients-note"), note);
}

function showErrors(status) {
  const errors = status.recent_errors ?? [];
  const body = byId("errors");
  while (body.rows.length > errors.length) body.deleteRow(-1);
  errors.forEach((error, index) => {
    const row = body.rows[index] ?? body.insertRow();
    const texts = [`${duration(error.seconds_ago)} ago`, `#${error.session} ${error.program}`, error.call, error.error,
                   error.reason, count(error.count)];
    texts.forEach((text, column) => setText(row.cells[column] ?? row.insertCell(), text));
  });
  byId("error-table").hidden = errors.length === 0;
  setText(byId("errors-note"), !status.recent_errors ? lockedNote(status) : errors.length ? "" : "None.");
}

function showOutage() {
  showState("No answer");
  setText(byId("trouble"), "The server does not answer. What is shown is out of date.");
  setText(byId("readiness"), "");
  document.querySelector("main").classList.add("out-of-date");
}

function forgetEarlierRun() {
  for (const card of cards.values()) card.remove("has ended, since the server has restarted");
  loads.length = 0;
}

async function refresh() {
  const used = token;
  const number = ++asked;
  try {
    const status = await (await request("status")).json();
    if (used !== token || number < shown) return;
    if (status.instance !== latest?.instance) forgetEarlierRun();
    latest = status;
    shown = number;
  } catch (error) {
    if (error.status === 401 && used) return refresh();
    if (number > shown) showOutage();
    return;
  }
  setText(byId("trouble"), complaint);
  document.querySelector("main").classList.remove("out-of-date");
  showReadiness(latest);
  byId("sign-in").hidden = latest.admin || !latest.has_admin_tokens;
  byId("sign-out").hidden = !latest.admin;
  showFigures(latest);
  showClients(latest);
  showErrors(latest);
  if (latest.admin) for (const card of cards.values()) card.fetchPicture();
}

byId("sign-in").onsubmit = (event) => {
  event.preventDefault();
  const typed = byId("token").value.trim();
  byId("token").value = "";
  if (/^[!-~]+$/.test(typed)) setToken(typed);
  else setToken("", "Not signed in: a token is one word of printable ASCII.");
  refresh();
};
byId("sign-out").onclick = () => {
  setToken("");
  refresh();
};
byId("filter").oninput = () => latest && showClients(latest);
byId("order").onchange = sortCards;
byId("outcome").onclick = () => showOutcome("");

(async function keepRefreshing() {
  if (!document.hidden) await refresh();
  setTimeout(keepRefreshing, refreshMilliseconds);
})();
