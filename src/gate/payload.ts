// The `gate` document. Its keys are snake_case because existing policies read them.
import type { Verdict } from '../impact/verdict.js';
import type { Score } from './score.js';

export interface MissingEdge {
  /** The service that depends on `to`. */
  from: string;
  to: string;
  /** One pair of files that shows it. */
  example: { from: string; to: string };
}

/** The input of a policy. */
export interface PolicyInput extends Score {
  base_sha: string;
  merge_base_sha: string;
  head_sha: string;
  /** How many of the base's commits the deployment rolls back. */
  undone_commits: number;
  target_env: string;
  strategy: string | null;
  changed_files: string[];
  thresholds: Record<string, number>;
  gated_envs: string[];
  require_review: string[];
  /** Whether the built-in policy asks for approval of a hazard. */
  review_hazards: boolean;
  /** The unexpired exceptions for this environment. */
  exceptions: { services: string[]; reason: string; expires: string }[];
  /** The map, policy and config files that the change edits. */
  edited_gate_files: string[];
  missing_edges: MissingEdge[];
  code: Verdict & { schemaVersion: 1 };
}

export interface Ruling {
  allow: boolean;
  reasons: string[];
  notices: string[];
}

export interface GatePayload extends PolicyInput {
  decision: 'auto-deploy' | 'manual-approval';
  deny_reasons: string[];
  notices: string[];
}
