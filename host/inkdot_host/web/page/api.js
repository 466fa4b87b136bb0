// The server. URLs are relative, so each carries the token in the page's own path.

function noAnswer() {
  throw new Error("inkdot does not answer; start it again in the terminal");
}

export async function ask(route, settings) {
  const response = await fetch(`api/${route}`, settings).catch(noAnswer);
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ error: response.statusText }));
  throw new Error(refusal.error);
}

export const get = async (route) => (await ask(route)).json();

export const post = (route, job) =>
  ask(route, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(job) });

export const answerTo = async (route, job) => (await post(route, job)).json();

/** Each line of an answer that is still being written. */
export async function* linesOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  const next = () => reader.read().catch(noAnswer);
  for (let read = await next(); !read.done; read = await next()) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}
