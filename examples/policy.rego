# kaskd's built-in policy and a rule for hazards, as a starting point for your own. `input` is the gate's JSON, less the decision.
package cicd

import rego.v1

default allow := false

allow if count(deny_reason) == 0

deny_reason contains reason if {
	enforced
	threshold := input.thresholds[input.target_env]
	input.blast_radius_score >= threshold
	reason := sprintf(
		"blast radius score %v is at or above the %s threshold of %v",
		[input.blast_radius_score, input.target_env, threshold],
	)
}

deny_reason contains reason if {
	enforced
	some service in input.direct_services
	service in input.require_review
	reason := sprintf("%s is changed directly and requires review", [service])
}

# The built-in policy has this rule only where the service map sets "review_hazards".
deny_reason contains reason if {
	enforced
	some hazard in input.code.hazards
	reason := sprintf("%s has the hazard %s", [hazard.file, hazard.check])
}

enforced if {
	input.target_env in input.gated_envs
	not excepted
}

excepted if {
	count(input.direct_services) > 0
	every service in input.direct_services {
		some exception in input.exceptions
		service in exception.services
	}
}
