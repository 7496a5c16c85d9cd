import { Module } from '@nestjs/common';
import { EmailVerificationController } from './email-verification.controller.js';
import { FactorSetUpController } from './factor-set-up.controller.js';
import { Guesses } from './guesses.js';
import { KnownBrowsers } from './known-browsers.js';
import { LoginController } from './login.controller.js';
import { PasswordResetController } from './password-reset.controller.js';
import { RegistrationController } from './registration.controller.js';
import { SecondStepController } from './second-step.controller.js';
import { SignIn } from './sign-in.js';

@Module({
  controllers: [
    EmailVerificationController,
    FactorSetUpController,
    LoginController,
    PasswordResetController,
    RegistrationController,
    SecondStepController,
  ],
  providers: [Guesses, KnownBrowsers, SignIn],
  exports: [Guesses],
})
export class LoginModule {}
