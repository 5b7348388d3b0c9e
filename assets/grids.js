// Tables to type in: see grids.py. A grid owns its rows, and records them in the link whenever a cell is changed.
((popproj) => {
  const MOST_ROWS = 280;
  const rowsOf = (grid) => Array.from({ length: grid.getDisplayedRowCount() }, (_, at) => grid.getDisplayedRowAtIndex(at).data);
  const isFilled = (row, { columns }) => columns.some((key) => row[key]);
  const refresh = (grid) => grid.refreshCells({ force: true, columns: grid.getGridOption("context").columns });
  let added = 0;

  function record(grid, rows, column) {
    const context = grid.getGridOption("context");
    const lines = [[column], ["id", ...context.columns], ...rows.map((row) => [row.id, ...context.columns.map((key) => row[key])])];
    popproj.edit(context.key, lines.map((line) => line.join("\t")).join("\n"));
    if (!rows.length || isFilled(rows.at(-1), context)) rows.push({ id: `new${++added}` });
    queueMicrotask(() => {
      grid.setGridOption("rowData", rows);
      refresh(grid);
    });
  }

  const functions = (window.dashAgGridFunctions ??= {});
  functions.cellError = ({ context, data, colDef }) => context.errors[`${data?.id} ${colDef.field}`];
  functions.cellText = ({ context: { readAs, hints, columns }, data, colDef: { field }, value }) =>
    value ? (readAs[field]?.[value] ?? value) : (data[columns[0]] && (hints[data[columns[0]]] ?? hints["*"])?.[field]) || "";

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

  // What is given once for a whole group passes to its next row.
  functions.removeRow = ({ api, data, colDef, event, context }) => {
    if (colDef.field !== "remove" || event.detail > 1 || ![undefined, "Enter", " "].includes(event.key)) return;
    const rows = rowsOf(api).filter((row) => row !== data);
    const heir = rows.find((row) => row[context.groupedBy] === data[context.groupedBy]) ?? {};
    for (const key of context.shared) heir[key] ||= data[key];
    record(api, rows, "");
  };

  // The free edition of AG Grid has no paste of several cells.
  addEventListener("paste", (event) => {
    const [holder, text] = [event.target.closest?.(".grid > [id]"), event.clipboardData.getData("text")];
    if (!holder || (event.target.matches("input") && !/[\t\n]/.test(text.trim()))) return;
    event.preventDefault();
    const grid = dash_ag_grid.getApi(holder.id);
    const [{ rowIndex: first, column }, { columns, groupedBy }] = [grid.getFocusedCell(), grid.getGridOption("context")];
    const keys = columns.slice([...columns, "remove"].indexOf(column.getColId()));
    const lines = text.replace(/[\r\n]+$/, "").split(/\r\n?|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
    if (lines.length > 1 && /\d/.test(text) && /^\D+$/.test(lines[0].join(""))) lines.shift(); // A row of headings.
    if (lines.some((line) => line.slice(keys.length).join(""))) return popproj.tellOf("too-wide");
    if (first + lines.length > MOST_ROWS) return popproj.tellOf("too-long");
    grid.stopEditing(true);
    // New years or ages replace the rest of the table, where the old ones would otherwise mix with them.
    const replaces = !groupedBy && lines.length > 1 && keys[0] === columns[0] && lines.every((line) => line.length >= keys.length);
    const rows = rowsOf(grid).slice(0, replaces ? first + lines.length : undefined);
    lines.forEach((line, at) => {
      const row = (rows[first + at] ??= { id: `new${++added}` });
      line.slice(0, keys.length).forEach((cell, place) => (row[keys[place]] = cell));
      if (groupedBy && line.join("")) row[groupedBy] ||= rows[first + at - 1]?.[groupedBy];
    });
    record(grid, rows, "");
  });

  popproj.markCells = (marked) => {
    for (const [key, { messages, ...marks }] of Object.entries(marked)) {
      const grid = dash_ag_grid.getApi(`grid-${key}`);
      grid.setGridOption("context", { ...grid.getGridOption("context"), ...marks });
      refresh(grid);
      document.getElementById(`faults-${key}`).textContent = messages;
    }
  };
})(((window.dash_clientside ??= {}).popproj ??= {}));
