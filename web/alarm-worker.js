// The timer behind `Alarm` in src/browser/clock.rs. A worker's timers keep their pace in a hidden tab.

let timer = 0;

onmessage = (/** @type {MessageEvent<[turn: number, delayMs: number]>} */ { data: [turn, delayMs] }) => {
  clearTimeout(timer);
  timer = setTimeout(() => postMessage(turn), delayMs);
};
