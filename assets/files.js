// The user's own baselines and uploaded tables. Only the browser keeps them, in IndexedDB.
((popproj) => {
  const MOST_UPLOADED = (32 * 2 ** 20 * 4) / 3; // 32 MB, as base64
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
  Object.assign(popproj, { loadOwnBaselines: baselines.load, keepBaseline: baselines.put });
  popproj.forgetBaseline = baselines.remove;

  // Every baseline's name and title, and the content of those that are wanted.
  popproj.ownBaselines = (wanted) =>
    Object.fromEntries(
      [...baselines.records.values()].slice(-100).map(({ name, digest, title, content }) => {
        const isWanted = wanted.includes(name) || wanted.includes(name.split("~")[0]);
        return [name, { digest, title, ...(isWanted && { content }) }];
      }),
    );

  popproj.saveOwn = (clicks) => {
    if (!clicks) return;
    const { name, content } = baselines.records.get(dash_clientside.callback_context.triggered_id["save-own"]);
    const filename = name.split("~")[0] + (content.startsWith("H4sI") ? ".json.gz" : ".json"); // gzip's first bytes
    dash_clientside.set_props("download", { data: { content, filename, base64: true } });
  };

  // Gives the files on a shelf, after an upload, a removal or an answer to the reader's question: see held_files.py.
  popproj.shelve = async (_contents, _removals, _answers, names, shown) => {
    const { triggered, triggered_id: id, outputs_list: output, inputs_list } = dash_clientside.callback_context;
    const [name, value] = [output.id.shelf, triggered.length === 1 && triggered[0].value];
    if (shown && !value && !id?.upload) return dash_clientside.no_update;
    await shelves.load();
    let files = structuredClone(shelves.records.get(name)?.files ?? []);
    if (!value) return files;
    if ("remove" in id) files.splice(id.remove, 1);
    else if ("answer" in id) files[id.answer].answers.push([id.option, value]);
    else {
      const given = names[inputs_list[0].findIndex((each) => each.id.upload === id.upload)];
      const added = value.map((url, at) => ({ kind: id.upload, name: given[at], content: url.split(",")[1] ?? "" }));
      files = files.filter((file) => file.kind !== id.upload || !given.includes(file.name));
      files.push(...added.map((file) => ({ ...file, answers: [] })));
    }
    if (files.reduce((size, file) => size + file.content.length, 0) > MOST_UPLOADED) popproj.tellOf("too-large");
    else await shelves.put({ name, files });
    if (id.upload) dash_clientside.set_props(id, { contents: null }); // The same file can then be chosen again.
    return shelves.records.get(name)?.files ?? [];
  };
})(((window.dash_clientside ??= {}).popproj ??= {}));
