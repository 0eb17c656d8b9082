# A pull request can change this file, so it gets no secret, no host and a token that only reads.
name: plan
on:
  pull_request:
    types: [opened, synchronize, reopened, labeled, unlabeled]
permissions:
  contents: read

jobs:
  plan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The merge commit and its parents. The first parent is the branch that it would land on.
          fetch-depth: 2
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install qq2
        env:
          # A run for a fork may get no variables, so put your URL after the || as well.
          QQ2_GIT_URL: ${{ vars.QQ2_GIT_URL || 'https://example.org/qq2.git' }}
          QQ2_GIT_REF: ${{ vars.QQ2_GIT_REF }}
        run: |
          sh ci/install-qq2.sh "$RUNNER_TEMP/bin"
          echo "$RUNNER_TEMP/bin" >>"$GITHUB_PATH"
      - name: Validate
        run: qq2 validate
      - name: Plan
        shell: bash
        run: qq2 plan --against HEAD^1 --format markdown | tee "$RUNNER_TEMP/plan.md" >>"$GITHUB_STEP_SUMMARY"
      - name: Fail on loss
        # To merge a change that is meant to delete data, give its pull request this label.
        if: ${{ !contains(github.event.pull_request.labels.*.name, 'deletes-data') }}
        run: qq2 plan --against HEAD^1 --fail-on-loss
      - uses: actions/upload-artifact@v4
        # A plan with refusals or losses fails the check, and is worth reading all the more.
        if: ${{ !cancelled() }}
        with:
          name: plan
          path: ${{ runner.temp }}/plan.md
