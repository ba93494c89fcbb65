// The gate's decision as text.
import type { GatePayload } from '../gate/payload.js';
import { renderBroken } from './broken.js';
import { count, listed, printable } from './escape.js';
import { renderHazards } from './hazards.js';
import { capped, paragraphs, type Style } from './style.js';
import { verdictSummary } from './verdict.js';

export const scoreLine = ({ blast_radius_score, thresholds, target_env }: GatePayload): string =>
  `score ${blast_radius_score} (threshold ${thresholds[target_env]})`;

export const indirectServices = ({ impacted_services, direct_services }: GatePayload): string[] =>
  impacted_services.filter((service) => !direct_services.includes(service));

const rows = (label: string, lines: string[]) => lines.map((line) => `  ${label.padEnd(12)} ${printable(line)}`);

export function renderGate(gate: GatePayload, style: Style): string {
  const { decision, target_env, strategy, matches, unowned_files, missing_edges } = gate;
  const paint = style.severity[decision === 'auto-deploy' ? 'low' : 'critical'];
  const target = printable(strategy === null ? target_env : `${target_env}, ${strategy}`);
  const indirect = indirectServices(gate);
  const drift = missing_edges.map(
    ({ from, to, example }) => `${from} depends on ${to} (${example.from} uses ${example.to})`,
  );
  const findings = [
    renderBroken(gate.code.broken, { style }),
    renderHazards(gate.code.hazards, { style, verbose: true }),
  ];
  return paragraphs(
    ...findings.map((text) => (text ? [text.trimEnd()] : [])),
    [`${style.bold('kaskd')}  ${style.bold(paint(decision))} · ${target} · ${scoreLine(gate)}`],
    [...rows('Because', gate.deny_reasons), ...rows('Notice', gate.notices)],
    [
      ...rows(
        'Changed',
        matches.map(({ service, weight, files }) => `${service}  +${weight}, ${count(files.length, 'file')}`),
      ),
      ...rows('Depend on it', indirect.length > 0 ? [`${listed(indirect, 8)}  +${indirect.length}`] : []),
      ...rows('No rule owns', unowned_files.length > 0 ? [listed(unowned_files, 3)] : []),
      ...rows(
        'Not in map',
        capped(drift, 5, (rest) => `${rest} more`),
      ),
    ],
    [
      `  ${'Code'.padEnd(12)} ${verdictSummary(gate.code, style)}`,
      ...rows(
        'App-wide',
        gate.code.appWide.map(({ file, reason }) => `${file} (${reason})`),
      ),
    ],
  );
}
