// The user's own baselines, districts and uploaded tables. Only the browser keeps them, in IndexedDB.
((popproj) => {
  const MOST_UPLOADED = (32 * 2 ** 20 * 4) / 3; // 32 MB, as base64
  const MOST_EDITIONS = 8; // Of one municipality's districts. The earlier ones are for the Back button.
  const finished = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = request.onblocked = () => reject(request.error);
    });

  // Records by their name. Where the browser refuses to store them, they last as long as the page.
  function collection(database, name) {
    const records = new Map();
    let opened;
    async function store(mode) {
      if (!opened) {
        const opening = indexedDB.open(database, 1);
        opening.onupgradeneeded = () => opening.result.createObjectStore(name, { keyPath: "name" });
        opened = finished(opening);
      }
      return (await opened).transaction(name, mode).objectStore(name);
    }
    const write = (how) => store("readwrite").then(how).then(finished).catch(() => popproj.tellOf("unkept"));
    const read = () => store("readonly").then((each) => finished(each.getAll())).catch(() => []);
    return {
      records,
      load: async () => (await read()).forEach((record) => records.set(record.name, record)),
      put: (record) => records.set(record.name, record) && write((each) => each.put(record)),
      remove: (key) => records.delete(key) && write((each) => each.delete(key)),
    };
  }

  const baselines = collection("popproj", "baselines");
  const shelves = collection("popproj-uploads", "shelves");
  // The store has districts files too. Their records have a `kind`, and the time when they were last `kept`.
  const ofKind = (wanted) => [...baselines.records.values()].filter(({ kind }) => kind === wanted);
  const districts = () => ofKind("districts").sort((one, other) => one.kept - other.kept);
  const editionsOf = (stem) => districts().filter(({ name }) => name.split("~")[0] === stem);
  const held = () => [...ofKind(undefined).slice(-100), ...districts().slice(-100)];
  popproj.loadOwnFiles = baselines.load;
  popproj.ownFiles = () => Object.fromEntries(held().map(({ name, kind, digest, title, added }) => [name, { kind, digest, title, added }]));
  popproj.keepFile = (file) => {
    const added = new Date().toLocaleString("sv");
    if (!file.kind) return baselines.put({ ...file, added, ...baselines.records.get(file.name) });
    const stored = baselines.put({ ...file, added, kept: Date.now() });
    for (const { name } of editionsOf(file.name.split("~")[0]).slice(0, -MOST_EDITIONS)) baselines.remove(name);
    return stored;
  };
  popproj.forgetDistricts = (clicks) => {
    if (!clicks) return;
    for (const { name } of editionsOf(dash_clientside.callback_context.triggered_id["forget-districts"])) baselines.remove(name);
    popproj.open();
  };

  // The contents of the files that a request's link names.
  popproj.filesIn = (request) => {
    const link = request.match(/"query":"(.*?)"/)?.[1] ?? "";
    const named = [...new URLSearchParams(link).values()].flatMap((text) => [text, ...new URLSearchParams(text).values()]);
    const wanted = held().filter(({ name }) => named.includes(name) || named.includes(name.split("~")[0]));
    return Object.fromEntries(wanted.map(({ name, content }) => [name, content]));
  };

  const ownFile = (kind) => baselines.records.get(dash_clientside.callback_context.triggered_id?.[kind]);
  popproj.saveOwn = (clicks) => {
    if (!clicks) return;
    const { name, content } = ownFile("save-own");
    const filename = name.split("~")[0] + (content.startsWith("H4sI") ? ".json.gz" : ".json"); // gzip's first bytes
    dash_clientside.set_props("download", { data: { content, filename, base64: true } });
  };
  popproj.renameOwn = (_submitted, _left, text) => {
    const [file, title] = [ownFile("rename-own"), text?.trim()];
    if (!file || !title || file.title.includes(title)) return;
    baselines.put({ ...file, title: [title, title] });
    popproj.open();
  };
  popproj.forgetOwn = (clicks) => {
    const file = clicks && ownFile("forget-own");
    if (!file) return;
    baselines.remove(file.name);
    popproj.edit("without", file.name);
  };

  // Gives the files on a shelf, after an upload, a removal or an answer to the reader's question: see held_files.py.
  popproj.shelve = async (_contents, _removals, _answers, names, shown) => {
    const { triggered, outputs_list: output, inputs_list } = dash_clientside.callback_context;
    const [name, used] = [output.id.shelf, triggered.filter(({ value }) => value)];
    if (shown && !used.length) return dash_clientside.no_update;
    if (!shown) await shelves.load();
    let files = structuredClone(shelves.records.get(name)?.files ?? []);
    const identity = (file) => `${file.kind}/${file.name}`;
    for (const { prop_id: source, value } of used) {
      const id = JSON.parse(source.slice(0, source.lastIndexOf(".")));
      const given = names[inputs_list[0].findIndex((each) => each.id.upload === id.upload)];
      const added = (id.upload ? value : []).map((url, at) => ({ kind: id.upload, name: given[at], content: url.split(",")[1] ?? "", answers: [] }));
      files = [...files.filter((file) => ![id.remove, ...added.map(identity)].includes(identity(file))), ...added];
      files.find((file) => identity(file) === id.answer)?.answers.push([id.option, value]);
      if (id.upload) dash_clientside.set_props(id, { contents: null }); // The same file can then be chosen again.
    }
    if (files.reduce((size, file) => size + file.content.length, 0) > MOST_UPLOADED) popproj.tellOf("too-large");
    else if (used.length) shelves.put({ name, files });
    return shelves.records.get(name)?.files ?? [];
  };
})(((window.dash_clientside ??= {}).popproj ??= {}));
