// The built-in policy. examples/policy.rego is the same policy in Rego, but with `review_hazards` always on. A test
// checks that they agree.
import type { ServiceMap } from './map.js';
import type { GatePayload, PolicyInput, Ruling } from './payload.js';

/** An exception is valid until the end of its last day, in UTC. */
export function exceptionsInForce({ exceptions }: ServiceMap, env: string, now: Date): PolicyInput['exceptions'] {
  const today = now.toISOString().slice(0, 10);
  return exceptions
    .filter(({ envs, expires }) => expires >= today && (envs?.includes(env) ?? true))
    .map(({ services, reason, expires }) => ({ services, reason, expires }));
}

export function builtInRuling(input: PolicyInput): Ruling {
  const { target_env: env, blast_radius_score: score, direct_services: direct, exceptions } = input;
  const threshold = input.thresholds[env]!;
  const tooHigh =
    score >= threshold ? [`blast radius score ${score} is at or above the ${env} threshold of ${threshold}`] : [];
  if (!input.gated_envs.includes(env))
    return { allow: true, reasons: [], notices: tooHigh.map((text) => `Not gated, but the ${text}.`) };

  const reviewed = direct.filter((service) => input.require_review.includes(service));
  const hazards = input.review_hazards
    ? input.code.hazards.map(({ file, check }) => `${file} has the hazard ${check}`)
    : [];
  const reasons = [
    ...tooHigh,
    ...reviewed.map((service) => `${service} is changed directly and requires review`),
    ...hazards,
  ];
  const used = exceptions.filter(({ services }) => services.some((service) => direct.includes(service)));
  const isExcepted =
    direct.length > 0 && direct.every((service) => used.some(({ services }) => services.includes(service)));
  if (reasons.length === 0 || !isExcepted) return { allow: reasons.length === 0, reasons, notices: [] };
  return {
    allow: true,
    reasons: [],
    notices: used.map(({ reason, expires }) => `Approved exception, until ${expires}: ${reason}`),
  };
}

/**
 * Two cases need approval whatever the policy says: a change to the gate's own files, and a rollback, which may be an
 * old job that was rerun by mistake.
 */
export function decide(input: PolicyInput, { allow, reasons, notices }: Ruling): GatePayload {
  const { edited_gate_files, undone_commits, gated_envs, target_env } = input;
  const objections = [
    ...edited_gate_files.map((file) => `the change edits ${file}, which the gate depends on`),
    ...(undone_commits > 0 ? [`this is a rollback: the head lacks ${undone_commits} of the base's commits`] : []),
  ];
  const binding = gated_envs.includes(target_env) ? objections : [];
  const decision = allow && binding.length === 0 ? 'auto-deploy' : 'manual-approval';
  return { decision, deny_reasons: [...reasons, ...binding], notices, ...input };
}
