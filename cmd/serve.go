package cmd

import (
	"context"
	"log/slog"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"permctl/internal/model/rbac"
	"permctl/internal/remote/server"
	"permctl/internal/storage/store"
)

func (a *app) serveCommand() *cobra.Command {
	options := server.Options{Address: "127.0.0.1:8477"}
	cmd := command("serve", `Share the store over HTTP

		Every request needs a token. Plain HTTP is for loopback, or with --allow-http for
		use behind a TLS proxy. It logs JSON to standard error, reloads its certificate
		on SIGHUP, and stops on SIGTERM.`, `
		permctl serve
		permctl serve --listen :8477 --tls-cert cert.pem --tls-key key.pem`, exactly(0))
	singleFlag(cmd.Flags(), &options.Address, "listen", "",
		"the `HOST:PORT` to listen on (default "+options.Address+")", nonEmpty)
	singleFlag(cmd.Flags(), &options.CertFile, "tls-cert", "", "the certificate chain, as a PEM `FILE`", nonEmpty)
	singleFlag(cmd.Flags(), &options.KeyFile, "tls-key", "", "its private key, as a PEM `FILE`", nonEmpty)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if (options.CertFile == "") != (options.KeyFile == "") {
			return requireFlags(cmd, "tls-cert", "tls-key")
		}
		a.serving = true
		s, err := storeAs[*store.Store](a, failIfMissing, "serve", "Serve a SQLite file or a PostgreSQL database.")
		if err != nil {
			return err
		}
		if _, err := a.load(rbac.Only()); err != nil {
			return err
		}
		if tokens, err := s.ListTokens(a.ctx); err == nil && len(tokens) == 0 {
			a.Warn("the store has no tokens, so nobody can sign in until permctl token create makes one")
		}
		a.holdInterrupts()
		options.AllowHTTP = a.allowHTTP
		listener, err := server.Listen(a.ctx, options)
		if err != nil {
			return err
		}
		reload := make(chan os.Signal, 1)
		signal.Notify(reload, syscall.SIGHUP)
		defer signal.Stop(reload)
		// Requests are still answered for a while after a.ctx ends.
		answering, stop := context.WithCancel(context.WithoutCancel(a.ctx))
		defer stop()
		a.Notef("listening on %s", listener.URL)
		return server.NewHandler(answering, s, slog.New(slog.NewJSONHandler(a.Err, nil))).Serve(a.ctx, listener, reload)
	}
	return cmd
}
