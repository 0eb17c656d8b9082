name: test
on: push
permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    environment: pool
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
        run: |
          sh ci/install-qq2.sh "$RUNNER_TEMP/bin"
          echo "$RUNNER_TEMP/bin" >>"$GITHUB_PATH"
      - name: Let ssh in
        env:
          SSH_KEY: ${{ secrets.SSH_KEY }}
          SSH_KNOWN_HOSTS: ${{ vars.SSH_KNOWN_HOSTS }}
        run: |
          umask 077
          mkdir -p ~/.ssh
          printf '%s\n' "$SSH_KEY" >~/.ssh/id_ed25519
          printf '%s\n' "$SSH_KNOWN_HOSTS" >>~/.ssh/known_hosts
      - name: Test
        env:
          # Such as qemu+ssh://ci@host.example.org/system
          QQ2_CONNECTION: ${{ vars.QQ2_CONNECTION }}
        # With exec, a cancelled job's signal reaches qq2, which then releases the clone.
        run: |
          exec qq2 run runner -c "${QQ2_CONNECTION:?}" --wait 10m --owner "run $GITHUB_RUN_ID" \
            --copy-in .:job --copy-out job/report.xml:. -- 'cd job && make test'
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report
          path: report.xml
