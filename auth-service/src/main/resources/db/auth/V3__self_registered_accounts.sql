-- Made by the open sign-up route, so until it is verified, its password may not be that of the email's owner.
ALTER TABLE accounts ADD COLUMN self_registered boolean NOT NULL DEFAULT false;
