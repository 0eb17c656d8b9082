import { execFileSync } from 'node:child_process';

/** Runs git in `dir`, free of the user's configuration. */
export function gitIn(dir) {
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
  const settings = ['user.name=test', 'user.email=test@example.org', 'init.defaultBranch=main'];
  const git = (...args) =>
    execFileSync('git', [...settings.flatMap((one) => ['-c', one]), ...args], {
      cwd: dir,
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    }).trim();
  git.commit = (...files) => {
    git('add', ...files);
    git('commit', '--allow-empty', '-m', 'Change the fleet');
  };
  return git;
}
