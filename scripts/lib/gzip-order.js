// Finds an order of byte strings that gzip compresses well. It can refer only to the last 32 kB, so alike strings
// should lie together.

/** Strings are compared by their runs of this many bytes. */
const RUN_BYTES = 6;
/** A little under gzip's window, since the next string pushes the oldest bytes out of it. */
const WINDOW_BYTES = 28_000;
/** Added to a string's count of runs, so that tiny ones, which match anywhere, are not always taken first. */
const HANDICAP = 100;

/** @typedef {{ index: number, length: number, runs: Run[], likeness: number }} Piece */
/** @typedef {{ holders: Piece[], timesInWindow: number }} Run */

/**
 * Each next string is the one that has the greatest share of its runs in the window. A rare run counts for more, since a
 * common one will be found wherever the string goes.
 * @param {Buffer[]} strings
 * @returns {number[]} their indices, in the order found
 */
export function gzipOrder(strings) {
  const waiting = piecesOf(strings);
  const share = (/** @type {Piece} */ piece) => piece.likeness / (piece.runs.length + HANDICAP);
  /** @type {Piece[]} */
  const placed = [];
  let [oldest, bytesInWindow] = [0, 0];
  while (waiting.length > 0) {
    const next = waiting.reduce((best, piece) => (share(piece) > share(best) ? piece : best));
    placed.push(...waiting.splice(waiting.indexOf(next), 1));
    countInWindow(next, 1);
    bytesInWindow += next.length;
    while (bytesInWindow - placed[oldest].length > WINDOW_BYTES) {
      bytesInWindow -= placed[oldest].length;
      countInWindow(placed[oldest++], -1);
    }
  }
  return placed.map(({ index }) => index);
}

/** @param {Buffer[]} strings */
function piecesOf(strings) {
  /** @type {Map<number, Run>} */
  const runs = new Map();
  return strings.map((bytes, index) => {
    /** @type {Piece} */
    const piece = { index, length: bytes.length, runs: [], likeness: 0 };
    for (let start = 0; start + RUN_BYTES <= bytes.length; start++) {
      const key = bytes.readUIntLE(start, RUN_BYTES);
      const run = runs.get(key) ?? { holders: [], timesInWindow: 0 };
      if (run.holders.at(-1) === piece) continue;
      runs.set(key, run);
      run.holders.push(piece);
      piece.runs.push(run);
    }
    return piece;
  });
}

/**
 * @param {Piece} piece
 * @param {1 | -1} change whether it enters the window or leaves it
 */
function countInWindow(piece, change) {
  for (const run of piece.runs) {
    const wasAbsent = run.timesInWindow === 0;
    run.timesInWindow += change;
    if (!wasAbsent && run.timesInWindow > 0) continue;
    const weight = change / run.holders.length ** 0.7;
    for (const holder of run.holders) holder.likeness += weight;
  }
}
