// The coverage provider that `kaskd record` gives Vitest. Its code is in the recorder, which Node has loaded already.
export default process[Symbol.for('kaskd.recorder')];
