import { CurrentSession, Page, RequireSession } from '@goasp/security';
import { Get } from '@nestjs/common';
import { PageController } from '../pages/page-controller.js';
import type { Session } from '../sessions/session.entity.js';

@PageController()
export class HomeController {
  @Get()
  @RequireSession()
  whoIsSignedIn(@CurrentSession() { user }: Session): Page {
    return new Page('home', { username: user.username, email: user.email });
  }
}
