// Tables to type in: see grids.py. A grid owns its rows, and records them in the link whenever a cell is changed.
((popproj) => {
  const LONGEST_PASTES = 100_000; // As characters in a link, which may have 400,000.
  const rowsOf = (grid) => Array.from({ length: grid.getDisplayedRowCount() }, (_, at) => grid.getDisplayedRowAtIndex(at).data);
  const isFilled = (row, { columns }) => columns.some((key) => row[key]);
  const refresh = (grid) => grid.refreshCells({ force: true, columns: grid.getGridOption("context").columns });
  const unread = new WeakMap(); // By grid: the pastes that it does not show yet, and its last edit since.
  let [added, turns] = [0, 0];

  function show(grid, rows) {
    if (!rows.length || isFilled(rows.at(-1), grid.getGridOption("context"))) rows.push({ id: `new${++added}` });
    queueMicrotask(() => {
      grid.setGridOption("rowData", rows);
      refresh(grid);
    });
  }

  // Until the grid shows a paste, each of its edits carries that paste, or the edit would undo it: see pastes.py.
  function record(grid, rows, column) {
    const [{ key, columns }, waiting] = [grid.getGridOption("context"), unread.get(grid)];
    const first = [column];
    if (waiting) {
      if (popproj.takeBack(waiting.pasteEdit)) first[0] = "";
      waiting.turn = ++turns;
      first.push(JSON.stringify({ turn: waiting.turn, pastes: waiting.pastes }));
    }
    const lines = [first, ["id", ...columns], ...rows.map((row) => [row.id, ...columns.map((name) => row[name])])];
    const text = lines.map((line) => line.join("\t")).join("\n");
    if (waiting && !first[0]) waiting.pasteEdit = text;
    popproj.edit(key, text);
    show(grid, rows);
  }

  const functions = (window.dashAgGridFunctions ??= {});
  functions.cellError = ({ context, data, colDef }) => context.errors[`${data?.id} ${colDef.field}`];
  functions.cellText = ({ context: { readAs, hints, columns }, data, colDef: { field }, value }) =>
    value ? (readAs[field]?.[value] ?? value) : (isFilled(data, { columns }) && (hints[data[columns[0]]] ?? hints["*"])?.[field]) || "";

  // AG Grid tells of an edit only later, when a click that ended the edit may already have been acted on.
  functions.setCell = ({ api, data, colDef: { field }, newValue, context }) => {
    const [rows, text, name] = [rowsOf(api), (newValue ?? "").replaceAll("\t", " ").trim(), context.groupedBy];
    if (text === (data[field] ?? "")) return false;
    if (field === name && !text && isFilled({ ...data, [name]: "" }, context)) return popproj.tellOf("nameless");
    const group = field === name && data[name] ? rows.filter((row) => row[name] === data[name]) : [];
    for (const row of group[0] === data ? group : [data]) row[field] = text;
    if (name && field !== name) data[name] ||= rows[rows.indexOf(data) - 1]?.[name];
    record(api, rows, field);
    return false;
  };

  // After Tab, AG Grid selects the next cell's text a second time. If a key came in between, the next would replace it.
  addEventListener("input", ({ target }) => {
    if (target.matches?.(".grid input")) target.select = () => {};
  }, true);

  // What is given once for a whole group passes to its next row.
  functions.removeRow = ({ api, data, colDef, event, context }) => {
    if (colDef.field !== "remove" || event.detail > 1 || ![undefined, "Enter", " "].includes(event.key)) return;
    const rows = rowsOf(api).filter((row) => row.id !== data.id); // A paste may have replaced the objects since the click.
    const heir = rows.find((row) => row[context.groupedBy] === data[context.groupedBy]) ?? {};
    for (const key of context.shared) heir[key] ||= data[key];
    record(api, rows, "");
  };

  // The free edition of AG Grid has no paste of several cells. The server reads one as it reads a file.
  addEventListener("paste", (event) => {
    const [holder, text] = [event.target.closest?.(".grid > [id]"), event.clipboardData.getData("text")];
    if (!holder || !text || (event.target.matches("input") && !/[\t\n]/.test(text.trim()))) return;
    event.preventDefault();
    const grid = dash_ag_grid.getApi(holder.id);
    const { rowIndex: row, column } = grid.getFocusedCell();
    const paste = { rows: structuredClone(rowsOf(grid)), row, column: column.getColId(), text };
    const pastes = [...(unread.get(grid)?.pastes ?? []), paste];
    if (encodeURIComponent(JSON.stringify(pastes)).length > LONGEST_PASTES) return popproj.tellOf("too-long");
    grid.stopEditing(true);
    unread.set(grid, { ...unread.get(grid), pastes });
    holder.ariaBusy = "true";
    record(grid, rowsOf(grid), "");
  });

  // The grid takes its rows as they were read, but not while a cell is open, and not if it has been edited since.
  async function takePasted(grid, holder, { turn, rows }) {
    while (!grid.isDestroyed() && (grid.getEditingCells().length || popproj.held)) await popproj.pause(50);
    if (grid.isDestroyed() || unread.get(grid)?.turn !== turn) return;
    unread.delete(grid);
    holder.ariaBusy = null;
    show(grid, structuredClone(rows));
  }

  popproj.markCells = (marked) => {
    for (const [key, { messages, pasted, ...marks }] of Object.entries(marked)) {
      const grid = dash_ag_grid.getApi(`grid-${key}`);
      grid.setGridOption("context", { ...grid.getGridOption("context"), ...marks });
      refresh(grid);
      document.getElementById(`faults-${key}`).textContent = messages;
      if (pasted) takePasted(grid, document.getElementById(`grid-${key}`), pasted);
    }
  };
})(((window.dash_clientside ??= {}).popproj ??= {}));
