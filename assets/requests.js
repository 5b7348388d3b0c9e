// Sends a callback's request again when the server was busy, lacked one of the user's baselines, or was away.
((popproj) => {
  const [send, newest] = [fetch, new Map()];
  const attempt = (url, options) => send(url, options).catch(() => null);
  let waiting = 0;
  popproj.pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

  async function untilServerAnswers() {
    while (!(await attempt("healthz", { cache: "no-store" }))?.ok) {
      popproj.showOffline(true);
      await popproj.pause(1500);
    }
    popproj.showOffline(false);
  }

  async function persist(url, options) {
    const callback = options.body.slice(0, options.body.indexOf('"outputs"'));
    newest.set(callback, options);
    for (let [body, delay, losses] = [options.body, 100, 0]; newest.get(callback) === options; delay *= 1.5) {
      const reply = await attempt(url, { ...options, body });
      if (reply?.headers.has("Retry-After")) await popproj.pause(Math.min(delay, 2000));
      else if ((!reply || reply.status > 500) && losses++ < 3) await untilServerAnswers();
      else return reply?.ok ? reply : popproj.tellOf("fault");
      body = options.body.replace('"files":null', () => `"files":${JSON.stringify(popproj.filesIn(options.body))}`);
    }
  }

  window.fetch = async (url, options) => {
    if (!String(url).includes("_dash-update")) return send(url, options);
    document.body.classList.toggle("asking", ++waiting);
    const reply = await persist(url, options).finally(() => document.body.classList.toggle("asking", --waiting));
    return reply ?? new Response(null, { status: 204 }); // Dash then leaves the page as it is.
  };
})(((window.dash_clientside ??= {}).popproj ??= {}));
