// The gateway's events. It sends one a second, so silence means that it is lost, as surely as a
// closed connection does: a phone that walks out of range is told nothing.

const SILENCE_MS = 4000;
const RETRY_MS = 1000;

export function follow(url, { onEvent, onLost, onPause }) {
  let source, timer;

  function stop() {
    clearTimeout(timer);
    source?.close();
  }

  function expectEvent() {
    clearTimeout(timer);
    timer = setTimeout(lose, SILENCE_MS);
  }

  // The browser's own retrying gives up at the first refusal, so it is not relied on.
  function lose() {
    stop();
    onLost();
    timer = setTimeout(start, RETRY_MS);
  }

  function start() {
    stop();
    source = new EventSource(url);
    source.onerror = lose;
    source.onmessage = (message) => {
      expectEvent();
      onEvent(JSON.parse(message.data));
    };
    expectEvent();
  }

  // A page in a pocket costs the gateway nothing.
  function pause() {
    stop();
    onPause();
  }

  document.addEventListener("visibilitychange", () => (document.hidden ? pause() : start()));
  if (!document.hidden) start();
}
