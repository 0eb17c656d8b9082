# Delete this file if the host runs `qq2 watch`.
name: apply
on:
  push:
    branches: [main]
permissions:
  contents: read
concurrency: apply

jobs:
  apply:
    runs-on: ubuntu-latest
    # Keep the key in this environment, and let only main deploy to it.
    environment: host
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install qq2
        env:
          QQ2_GIT_URL: ${{ vars.QQ2_GIT_URL }}
          QQ2_GIT_REF: ${{ vars.QQ2_GIT_REF }}
        run: |
          sh ci/install-qq2.sh "$RUNNER_TEMP/bin"
          echo "$RUNNER_TEMP/bin" >>"$GITHUB_PATH"
      - name: Apply
        env:
          # Such as qemu+ssh://qq2@host.example.org/system
          QQ2_CONNECTION: ${{ vars.QQ2_CONNECTION }}
          SSH_KEY: ${{ secrets.SSH_KEY }}
          SSH_KNOWN_HOSTS: ${{ vars.SSH_KNOWN_HOSTS }}
        run: |
          umask 077
          mkdir -p ~/.ssh
          printf '%s\n' "$SSH_KEY" >~/.ssh/id_ed25519
          printf '%s\n' "$SSH_KNOWN_HOSTS" >>~/.ssh/known_hosts
          qq2 apply --yes --lock-timeout 10m -c "${QQ2_CONNECTION:?}"
