// The link is the dashboard's only state: what the server last settled, followed by the edits made since.
// docs/architecture.md tells the path of an edit. Clientside callbacks are declared with `in_browser` in popproj/web.
((popproj) => {
  const LONGEST_QUERY = 3000; // Servers refuse long addresses, so a longer link stands after a #. As in link.py.
  const set = (id, props) => dash_clientside.set_props(id, props);
  const language = (navigator.languages.find((tag) => /^(en|sv)\b/i.test(tag)) ?? "en").slice(0, 2).toLowerCase();
  const address = location.origin + location.pathname.replace(/embed$/, "");
  const embedded = location.pathname.endsWith("/embed");
  const known = new Map(); // What each control is known to show, by its key.
  let [edits, values, last] = [[], {}, {}];
  let [serial, settledSerial] = [0, 0]; // Each edit has a number, which comes back with the figures that include it.
  let shown, settled, sent, year, opening, drawing, resting, writing, isNewEntry;

  function query(more = []) {
    const all = new URLSearchParams(settled);
    if (year) all.set("year", year);
    if (year === "") all.delete("year");
    for (const [key, text] of [...edits, ...more]) all.append(`edit.${key}`, text);
    return all.toString().replace(/%3A|%2C|%7E/g, decodeURIComponent);
  }
  const linkAt = (path, text = query()) => path + (text.length > LONGEST_QUERY ? "#" : "?") + text;

  // The address can wait a moment for a slider: Safari refuses more than a few changes a second, and each takes time.
  function writeAddress() {
    clearTimeout(writing);
    history[isNewEntry ? "pushState" : "replaceState"](null, "", linkAt(location.pathname));
    isNewEntry = false;
  }
  popproj.showLink = (mayWait) => {
    clearTimeout(writing);
    if (mayWait) writing = setTimeout(writeAddress, 300);
    else writeAddress();
    document.getElementById("shared-link")?.replaceChildren(linkAt(address));
    for (const link of document.querySelectorAll("a[data-edits]")) {
      link.href = linkAt(address, query(new URLSearchParams(link.dataset.edits)));
    }
  };

  function send() {
    clearTimeout(resting);
    document.body.classList.add("busy");
    drawing = true;
    sent = { files: null, query: query(), serial, opening, language, address, embedded, own: popproj.ownFiles() };
    if (shown) set({ link: shown.key }, { data: sent });
    if (opening) set("opening", { data: sent });
  }
  popproj.open = () => {
    document.body.classList.add("opening");
    [opening, serial] = [true, serial + 1];
    send();
  };
  popproj.hold = (isHeld) => {
    const isReleased = popproj.held && !isHeld;
    popproj.held = isHeld;
    if (isReleased && sent?.serial < serial) send();
  };

  popproj.edit = (key, value) => {
    const continues = typeof value === "number" && last.key === key && Date.now() - last.time < 800;
    if (isNewEntry && !continues) writeAddress();
    // A drag, or a run of keys, on one slider is one edit and one step for the Back button.
    if (continues && edits.at(-1)?.[0] === key) edits.pop();
    edits.push([key, String(value), ++serial]);
    last = { key, time: Date.now() };
    known.set(key, { ...known.get(key), value });
    popproj.tell([], typeof value === "number" ? "slider" : key); // What a slider has replaced is still news.
    isNewEntry ||= !continues;
    popproj.showLink(typeof value === "number");
    if (opening || shown.opens.includes(key.split(".")[0])) popproj.open();
    else if (!(drawing && popproj.held)) send(); // Dash drops a reply once a newer request is out.
  };
  // The last edit can be taken back while it is unsettled, in favour of one that holds all that it did.
  popproj.takeBack = (text) => edits.length > 0 && edits.at(-1)[1] === text && Boolean(edits.pop());
  popproj.editAll = (text) => new URLSearchParams(text).forEach((value, key) => popproj.edit(key, value));

  popproj.setParameter = (value) => {
    const key = dash_clientside.callback_context.triggered_id?.setting;
    if (key && value !== null && value !== known.get(key)?.value) popproj.edit(key, value);
  };

  // Brings the controls that follow from others up to date, such as a slider's box. One that is in use is left alone.
  popproj.showValues = () => {
    for (const [key, props] of Object.entries(values)) {
      const box = document.getElementById(`box-${key}`);
      const isInUse = box === document.activeElement || edits.some(([edited]) => edited === key);
      if (isInUse || JSON.stringify(props) === JSON.stringify(known.get(key))) continue;
      known.set(key, props);
      set(box?.id ?? { setting: key }, props);
    }
  };

  // The server has drawn the link, and returns it with the edits worked in: see `status_of` in drawing.py.
  popproj.settle = (status) => {
    if (!status || opening || status.serial < settledSerial) return;
    if (status.serial > settledSerial) popproj.tell(status.notices);
    [settled, settledSerial] = [status.query, status.serial];
    [edits, values, drawing] = [edits.filter((edit) => edit[2] > status.serial), status.values, false];
    popproj.showValues();
    popproj.markCells(status.marks);
    popproj.showLink(true);
    if (status.reopen) popproj.open();
    else if (sent.serial < serial) send();
    else if (status.serial < serial) drawing = true;
    else if (status.incomplete) resting = setTimeout(rest, 250, true);
    else rest(false);
  };
  function rest(asksForMore) {
    writeAddress();
    if (asksForMore) set("resting-link", { data: sent });
    document.body.classList.remove("busy");
  }

  // A new layout waits while a control is in use, and gives way to a newer one if the user has edited meanwhile.
  popproj.arrive = async (page) => {
    while (popproj.isInUse()) await popproj.pause(50);
    if (page.status.serial !== serial) return dash_clientside.no_update;
    document.body.classList.remove("opening");
    [opening, shown, year] = [false, page, undefined];
    known.clear();
    Object.entries(page.status.values).forEach(([key, props]) => known.set(key, props));
    const layout = popproj.showPage(page);
    popproj.settle({ ...page.status, marks: {} });
    return layout;
  };

  // What an action on the server returns: see `change` in wiring.py.
  popproj.takeChange = async (change) => {
    if (!change) return;
    if (change.keep) await popproj.keepFile(change.keep);
    popproj.editAll(change.edits);
    popproj.tell(change.notices);
  };
  popproj.showTrouble = (trouble) => {
    if (trouble.reopen) return popproj.open();
    popproj.tell([{ text: trouble[document.documentElement.lang] }]);
    rest(false);
  };

  popproj.rememberYear = (chosen, lastYear) => {
    year = chosen === lastYear ? "" : chosen;
    popproj.showLink(true);
    return chosen;
  };

  popproj.start = async () => {
    clearTimeout(writing);
    clearTimeout(resting);
    await popproj.loadOwnFiles();
    isNewEntry = false;
    [settled, edits, year] = [(location.hash.includes("=") ? location.hash : location.search).slice(1), [], undefined];
    popproj.tell([], "*");
    popproj.open();
  };
  addEventListener("popstate", popproj.start);
})(((window.dash_clientside ??= {}).popproj ??= {}));
