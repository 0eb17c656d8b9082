# This runs as it stands on the default branch and may write, so it checks out nothing and runs nothing
# of the pull request's. The plan is only text to it, and the pull request's number comes from GitHub.
name: comment
on:
  workflow_run:
    workflows: [plan]
    types: [completed]
permissions:
  actions: read
  pull-requests: write

jobs:
  comment:
    if: github.event.workflow_run.event == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        # A fleet file that is not valid has annotations instead of a plan.
        continue-on-error: true
        with:
          name: plan
          path: ${{ runner.temp }}/plan
          run-id: ${{ github.event.workflow_run.id }}
          github-token: ${{ github.token }}
      - name: Comment
        shell: bash
        env:
          GH_TOKEN: ${{ github.token }}
          HEAD_SHA: ${{ github.event.workflow_run.head_sha }}
        run: |
          plan="$RUNNER_TEMP/plan/plan.md"
          [ -s "$plan" ] && [ ! -L "$plan" ] || exit 0
          api="repos/$GITHUB_REPOSITORY"
          for number in $(gh api --paginate "$api/pulls" | jq '.[] | select(.head.sha == env.HEAD_SHA) | .number'); do
            earlier=$(gh api --paginate "$api/issues/$number/comments" | jq -s 'add
              | map(select(.user.login == "github-actions[bot]" and (.body | startswith("<!-- qq2 plan"))))
              | last.id // empty')
            if [ -n "$earlier" ]; then
              gh api --silent --method PATCH "$api/issues/comments/$earlier" --field "body=@$plan"
            else
              gh api --silent --method POST "$api/issues/$number/comments" --field "body=@$plan"
            fi
          done
