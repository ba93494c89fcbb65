# For .github/workflows/. It expects kaskd in devDependencies, a map in ci/service-map.json, manifests in k8s/, and two
# GitHub environments with a KUBECONFIG secret: `prod`, and `prod-approval`, which has required reviewers.
name: deploy

on:
  push:
    branches: [main]

permissions:
  contents: read

concurrency: deploy

env:
  # A tag that the last job moves. Comparing with it, and not with the previous push, keeps a change that is still
  # waiting for approval from riding along with a later one.
  BASE: refs/tags/deployed

jobs:
  gate:
    runs-on: ubuntu-latest
    outputs:
      decision: ${{ steps.gate.outputs.decision }}
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci
      - id: gate
        # Before the first deployment there is no tag, and nothing to compare with.
        run: |
          if git rev-parse --verify --quiet "$BASE"; then
            npx --no -- kaskd gate --base "$BASE" --exact --env prod --exit-zero
          else
            echo decision=manual-approval >> "$GITHUB_OUTPUT"
          fi

  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci
      - id: tests
        run: |
          if git rev-parse --verify --quiet "$BASE"; then set -- --base "$BASE"; else set -- .; fi
          npx --no -- kaskd tests "$@" --shard "$SHARD/4" --run
        env:
          SHARD: ${{ matrix.shard }}

  deploy:
    needs: [gate, test]
    runs-on: ubuntu-latest
    environment: ${{ needs.gate.outputs.decision == 'auto-deploy' && 'prod' || 'prod-approval' }}
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - name: Sign in to the cluster
        env:
          CONFIG: ${{ secrets.KUBECONFIG }}
        run: |
          printf '%s' "$CONFIG" > "$RUNNER_TEMP/kubeconfig"
          echo "KUBECONFIG=$RUNNER_TEMP/kubeconfig" >> "$GITHUB_ENV"
      - name: Show the differences
        # Exit 1 only means that there are some.
        run: kubectl diff --server-side -f k8s/ || [ $? -eq 1 ]
      - name: Try it on the server
        run: kubectl apply --server-side --dry-run=server -f k8s/
      - name: Apply
        run: kubectl apply --server-side -f k8s/
      - name: Mark what is deployed
        run: git push --force origin "HEAD:$BASE"
