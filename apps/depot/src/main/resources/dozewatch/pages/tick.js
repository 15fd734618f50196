// A hidden tab's own timers run as seldom as once a minute. A worker's keep time.
setInterval(() => postMessage(0), 300);
