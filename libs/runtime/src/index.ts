export {
  checkedUrl,
  isLoopback,
  readHostAndPort,
  readListenAddress,
  readPublicUrls,
  readUrl,
  type ListenAddress,
} from './addresses.js';
export { dataDirectory, secretSetting } from './data-directory.js';
export { Environment, SettingError, type Variables } from './environment.js';
export {
  explainListenError,
  reportFailure,
  runProcess,
  SERVER_OPTIONS,
  type ProcessReport,
  type Running,
} from './process-lifecycle.js';
export { stripBasePath } from './base-path.js';
export { randomSecret } from './random-secret.js';
