import type { Type } from '@nestjs/common';
import { User } from '../../accounts/user.entity.js';
import { Users } from '../../accounts/users.js';
import { Secret } from '../../pages/secret.js';
import type { Client } from '../../registry/client.js';
import type { Service } from '../../registry/service.js';

export const ADMINISTRATION = {
  Administration: 'Administration',
  Users: 'Utilisateurs',
  User: 'Utilisateur',
  Clients: 'Clients',
  Client: 'Client',
  Services: 'Services',
  Service: 'Service',
  'Audit log': 'Journal d’audit',
  Search: 'Rechercher',
  Administrator: 'Administrateur',
  Disabled: 'Désactivé',
  Enable: 'Réactiver',
  Disable: 'Désactiver',
  'End all sessions': 'Fermer toutes les sessions',
  'Send a password reset': 'Envoyer un lien de réinitialisation',
  'Make an administrator': 'Nommer administrateur',
  'Remove the administrator role': 'Retirer le rôle d’administrateur',
  'Remove passkeys and second factors': 'Retirer les clés d’accès et seconds facteurs',
  'Delete for good': 'Supprimer définitivement',
  'See their audit log': 'Voir son journal d’audit',
  'Add a user': 'Ajouter un utilisateur',
  'They get a link by e-mail, and choose their own password.':
    'La personne reçoit un lien par e-mail et choisit son mot de passe.',
  'Sign everyone out': 'Déconnecter tout le monde',
  'This ends every session but this one, and revokes the tokens of every user in every application.':
    'Toutes les sessions sauf celle-ci seront fermées, et les jetons de tous les utilisateurs révoqués dans toutes les applications.',
  Event: 'Événement',
  Any: 'Tous',
  'Client or service': 'Client ou service',
  'IP address': 'Adresse IP',
  'First day (UTC)': 'Premier jour (UTC)',
  'Last day (UTC)': 'Dernier jour (UTC)',
  'From the command line': 'En ligne de commande',
  'By {actor}': 'Par {actor}',
  'Add a client': 'Ajouter un client',
  'Add a service': 'Ajouter un service',
  'Read-only': 'Lecture seule',
  'Registered itself': 'Auto-enregistré',
  'It is built in or comes from GOASP_CONFIG, and can be changed only there.':
    'Cette entrée est intégrée ou vient de GOASP_CONFIG, et ne se modifie que là.',
  Id: 'Identifiant',
  Name: 'Nom',
  'Users see it on the consent page.': 'Il s’affiche sur la page de consentement.',
  Type: 'Type',
  'A server, which keeps a secret': 'Un serveur, qui garde un secret',
  'An app in the browser': 'Une application dans le navigateur',
  'A desktop, mobile or command-line app': 'Une application de bureau, mobile ou en ligne de commande',
  'Redirect addresses': 'Adresses de redirection',
  'One on each line.': 'Une par ligne.',
  'Addresses after sign-out': 'Adresses après la déconnexion',
  'Back-channel logout address': 'Adresse de déconnexion par canal arrière',
  Scopes: 'Portées',
  'Separated by spaces. Empty lets it ask for any.':
    'Séparées par des espaces. Sans valeur, il peut toutes les demander.',
  'Grant types': 'Types d’autorisation',
  Rules: 'Règles',
  'Require PKCE': 'Exiger PKCE',
  'Require pushed requests': 'Exiger les requêtes poussées (PAR)',
  'Require DPoP': 'Exiger DPoP',
  'Put the profile in the ID token': 'Mettre le profil dans le jeton d’identité',
  'End offline access at sign-out': 'Couper l’accès hors ligne à la déconnexion',
  Address: 'Adresse',
  'The audience of its tokens.': 'L’audience de ses jetons.',
  'One on each line, such as notes:read=Read your notes':
    'Une par ligne, en anglais, comme notes:read=Read your notes',
  'The same in French (optional)': 'Les mêmes en français (facultatif)',
  Save: 'Enregistrer',
  Secret: 'Secret',
  'The old secret works until:': 'L’ancien secret expire :',
  'Hours that the old secret keeps working': 'Heures de validité de l’ancien secret',
  'Enter 0 if it has leaked.': 'Saisissez 0 s’il a été divulgué.',
  'Make a new secret': 'Créer un nouveau secret',
  'Copy the secret': 'Copiez le secret',
  'This is the secret of {entryId}. It is shown only now.':
    'Voici le secret de {entryId}. Il ne sera plus affiché.',
  'Its tokens stop working, and what users allowed is forgotten.':
    'Ses jetons cessent de fonctionner, et les autorisations des utilisateurs sont oubliées.',
  'Nothing was changed: {cause}.': 'Rien n’a été modifié : {cause}.',
  'the id "{id}" is already taken': 'l’identifiant « {id} » est déjà pris',
  'the scope "{value}" is already taken': 'la portée « {value} » est déjà prise',
  'the service URL "{value}" is already taken': 'l’adresse « {value} » est déjà prise',
  '"{id}" is built in or comes from GOASP_CONFIG': '« {id} » est intégré ou vient de GOASP_CONFIG',
  'there is no {kind} "{id}"': 'il n’y a pas de {kind} « {id} »',
  'the client "{id}" lists the scope {scope}, which no service owns':
    'le client « {id} » cite la portée {scope}, qu’aucun service ne possède',
  'the client "{id}" in GOASP_CONFIG still lists one of its scopes':
    'le client « {id} » de GOASP_CONFIG cite encore l’une de ses portées',
  'the client needs redirect_uris': 'il faut au client des adresses de redirection',
  'a public client cannot do without PKCE': 'un client public ne peut pas se passer de PKCE',
  'a public client cannot use client_credentials': 'un client public ne peut pas utiliser client_credentials',
  'this client has no secret': 'ce client n’a pas de secret',
  'the overlap must be 0 to {max} whole hours': 'la durée doit être un nombre entier d’heures, de 0 à {max}',
  'write each scope as notes:read=Read your notes':
    'écrivez chaque portée sous la forme notes:read=Read your notes',
  'scopes must map each scope to the sentence that the consent page shows':
    'il faut au moins une portée, sans espace, suivie de la phrase de la page de consentement',
  'url must be an http or https URL with no fragment':
    'l’adresse doit être une URL http ou https sans fragment',
  '{field} must be an http or https URL with no fragment':
    '{field} doit être une URL http ou https sans fragment',
  '{field} may hold https URLs, loopback http URLs and schemes such as com.example.app:, with no fragment':
    '{field} accepte des URL https, des URL http locales et des schémas comme com.example.app:, sans fragment',
  '{field} must be 1 to 255 ASCII characters': '{field} doit compter de 1 à 255 caractères ASCII',
  '{field} must be 1 to 100 printable characters': '{field} doit compter de 1 à 100 caractères imprimables',
  '{field} is required': '{field} est obligatoire',
};
