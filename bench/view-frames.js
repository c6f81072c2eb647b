// Appended to a page by bench/explain. Times what a user does, each up to its frame's last pixel.
{
  const lines = [`page opened: ${performance.now().toFixed(0)} ms`];
  const rounds = 31;

  /** @param {string} name @param {(round: number) => void} action */
  const time = (name, action) => {
    const times = Array.from({length: rounds}, (_, round) => {
      const start = performance.now();
      action(round);
      viewer.paint();
      viewer.canvas.getContext('2d')?.getImageData(0, 0, 1, 1);  // Waits for the drawing.
      return performance.now() - start;
    });
    lines.push(`${name}: median ${times.sort((a, b) => a - b)[rounds >> 1].toFixed(1)} ms`);
  };

  time('next violation', () => viewer.stepViolation(1));
  viewer.pick(viewer.model.lifelines);
  time('select an event', (round) => viewer.choose(15000 + round, 0));
  time('pan', () => viewer.pan(20, 0));
  viewer.fit();
  time('draw every event', () => {});
  lines.push(`${viewer.layout.visible.length} events, ${viewer.tour.length} violations`);
  document.body.replaceChildren(element('output', '', `\n${lines.join('\n')}\n`));
}
