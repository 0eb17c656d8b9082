# A fork's merge request runs in the fork, with none of this project's variables. Read its changes to
# this file and to ci/ before you run its pipeline here, where it could read COMMENT_TOKEN.
default:
  image: node:22
  before_script:
    - sh ci/install-qq2.sh /usr/local/bin

variables:
  # The project's variable of this name outranks it. Forks see only this one, so put your URL here too.
  QQ2_GIT_URL: https://example.org/qq2.git

plan:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: 0
  script:
    - qq2 validate
    - qq2 plan --against "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --format markdown >plan.md
    # To merge a change that is meant to delete data, give it this label and run a new pipeline.
    - |
      case ",${CI_MERGE_REQUEST_LABELS:-}," in
        *,deletes-data,*) ;;
        *) qq2 plan --against "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --fail-on-loss ;;
      esac
  # Also after a plan with refusals or losses. Without the token, the merge request links to the artifact.
  after_script:
    - |
      if [ -s plan.md ] && [ -n "${COMMENT_TOKEN:-}" ]; then
        curl --fail --silent --show-error --output /dev/null --header "PRIVATE-TOKEN: $COMMENT_TOKEN" \
          --data-urlencode body@plan.md \
          "$CI_API_V4_URL/projects/$CI_MERGE_REQUEST_PROJECT_ID/merge_requests/$CI_MERGE_REQUEST_IID/notes"
      fi
  artifacts:
    when: always
    expose_as: qq2 plan
    paths: [plan.md]

# Delete this job if the host runs `qq2 watch`. Its three variables must be protected ones.
apply:
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  environment: host
  resource_group: host
  script:
    - umask 077
    - mkdir -p ~/.ssh
    - printf '%s\n' "$SSH_KEY" >~/.ssh/id_ed25519
    - printf '%s\n' "$SSH_KNOWN_HOSTS" >>~/.ssh/known_hosts
    - qq2 apply --yes --lock-timeout 10m -c "${QQ2_CONNECTION:?}"
